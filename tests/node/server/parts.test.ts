import { statSync, truncateSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FileStore } from "../../../node/server/file-store.ts";
import { toPublicRequest, trustedProxies } from "../../../node/server/forwarding.ts";
import { checkedLookup, guardedFetch } from "../../../node/server/guarded-fetch.ts";
import { memoryCache } from "../../../node/server/memory-bindings.ts";
import { serve } from "../../worker/support/dev-server.ts";
import { workspace } from "../cli/support.ts";

describe("the address guard", () => {
  /** Only the lookup runs, so no connection is made. */
  const lookUp = (...addresses) =>
    new Promise((resolve) => {
      const resolveName = async () => addresses.map((address) => ({ address, family: address.includes(":") ? 6 : 4 }));
      const lookup = checkedLookup(new URL("https://files.example.org"), false, resolveName);
      lookup("files.example.org", { all: true }, (error, found) =>
        resolve(error?.code ?? found.map(({ address }) => address)),
      );
    });

  test.each(["127.0.0.1", "10.1.2.3", "169.254.0.1", "100.64.0.1", "::1", "fd00::1", "::ffff:192.168.0.1"])(
    "refuses a name that resolves to %s, even among others",
    async (address) => expect(await lookUp("93.184.215.14", address)).toBe("url-refused"),
  );

  test("hands the connection the addresses that it checked", async () => {
    expect(await lookUp("93.184.215.14", "2606:2800::1")).toEqual(["93.184.215.14", "2606:2800::1"]);
  });

  test("resolves once for a connection, and lends no kept one to a request that may not be private", async () => {
    const hosts = [];
    const site = await serve(({ headers }) => new Response(String(hosts.push(headers.get("Host")))));
    onTestFinished(site.stop);
    const resolve = vi.fn(async () => [{ address: "127.0.0.1", family: 4 }]);
    const [send, host] = [guardedFetch(resolve), `files.invalid:${new URL(site.url).port}`];
    expect(await (await send(`http://${host}/`, {}, { mayBePrivate: true })).text()).toBe("1");
    expect(resolve).toHaveBeenCalledTimes(1);
    await expect(send(`http://${host}/`, {}, { mayBePrivate: false })).rejects.toMatchObject({ code: "url-refused" });
    expect(hosts).toEqual([host]);
  });
});

test.each([
  ["::ffff:192.0.2.9", "192.0.2.9", "http://inner:8787/a"],
  ["::ffff:10.0.0.1", "198.51.100.7", "https://draw.example.com/a"],
])("from the peer %s, the client is %s at %s", (peer, client, url) => {
  const headers = {
    "X-Forwarded-For": "203.0.113.1, 198.51.100.7, 10.0.0.2",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "draw.example.com",
  };
  const request = toPublicRequest(
    new Request("http://inner:8787/a", { headers }),
    peer,
    trustedProxies(["10.0.0.0/8", "::1"]),
  );
  expect([request.headers.get("CF-Connecting-IP"), request.url]).toEqual([client, url]);
});

test("the cache drops the oldest to stay within its size", async () => {
  const cache = memoryCache(100_000);
  for (let index = 0; index < 10; index++) await cache.put(`${index}`, new Response(new Uint8Array(20_000)));
  const kept = await Promise.all(Array.from({ length: 10 }, (_, index) => cache.match(`${index}`)));
  expect(kept.map(Boolean).lastIndexOf(false)).toBe(5);
});

test("the store forgets a record when it expires, and a key cannot name a path", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const space = workspace({});
  const store = new FileStore(space.path("."), expect.unreachable);
  await store.put("../brief", "1", { expirationTtl: 60, metadata: { a: 1 } });
  await store.put("lasting", "2");
  expect([await store.get("../brief", "json"), await store.list({ prefix: "../" })]).toMatchObject([
    1,
    { keys: [{ metadata: { a: 1 } }] },
  ]);
  vi.setSystemTime(Date.now() + 60_000);
  await store.removeExpired();
  expect([await store.get("../brief", "json"), await store.get("lasting", "json"), space.list().length]).toEqual([
    null,
    2,
    1,
  ]);
});

const DAMAGES = {
  empty: (file) => truncateSync(file, 0),
  "cut in its head": (file) => truncateSync(file, 10),
  "cut in its value": (file) => truncateSync(file, statSync(file).size - 1),
  "of another shape": (file) => writeFileSync(file, "null\n1"),
};

test.each(Object.keys(DAMAGES))("a record that is %s is named, stops nothing, and can be put again", async (damage) => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const [space, errors] = [workspace({}), []];
  const store = new FileStore(space.path("."), (error) => errors.push(error.message));
  await store.put("damaged", "12");
  const [name] = space.list();
  DAMAGES[damage](space.path(name));
  await store.put("brief", "1", { expirationTtl: 60 });
  expect((await store.list({ prefix: "brief" })).keys).toHaveLength(1);
  vi.setSystemTime(Date.now() + 60_000);
  await store.removeExpired();
  expect([space.list(), await store.get("damaged", "json")]).toEqual([[name], null]);
  expect(errors.at(-1)).toContain(`${name} is damaged`);
  await store.put("damaged", "34");
  expect(await store.get("damaged", "json")).toBe(34);
});

test("a record that cannot be read stops no sweep", async () => {
  const [space, errors] = [workspace({ [`${"0".repeat(64)}/folder`]: "" }), []];
  const store = new FileStore(space.path("."), (error) => errors.push(error.code));
  await store.put("expired", "1", { expirationTtl: -1 });
  await store.removeExpired();
  expect([space.list().length, errors]).toEqual([1, ["EISDIR"]]);
});
