import { Buffer } from "node:buffer";
import { verify } from "@octokit/webhooks-methods";
import { expect, test } from "vitest";
import { drawing, wordsIn } from "./support/scenes.ts";
import { BEARER, problemOf, SECRETS, Service } from "./support/service.ts";

const callback = "https://ci.example.org/done";

function withReceiver(statuses = []) {
  const service = new Service(SECRETS);
  const received = [];
  service.sites["ci.example.org/done"] = async (request) => {
    const body = await request.text();
    const isSigned = await verify(SECRETS.WEBHOOK_SECRET, body, request.headers.get("X-Excaledge-Signature-256"));
    received.push({ isSigned, ...JSON.parse(body) });
    return new Response(null, { status: statuses.shift() ?? 204, headers: { Location: "https://10.0.0.1/" } });
  };
  const submit = (job, headers = BEARER) =>
    service.post("/webhooks/render", JSON.stringify({ callback, ...job }), headers);
  return { service, received, submit };
}

test.each([
  ["an object", { scene: JSON.parse(drawing("job")) }],
  ["text larger than a queue message", { scene: drawing("job") + " ".repeat(200_000) }],
  ["a URL", { url: "https://files.example.org/a" }],
])("a scene given as %s reaches the callback, signed", async (_, job) => {
  const { service, received, submit } = withReceiver();
  service.sites["files.example.org/a"] = drawing("job");
  const { id, state } = await service.statusAfter(submit({ ...job, options: { format: "svg", scale: 2 } }));
  expect(state).toBe("done");
  expect(received).toMatchObject([{ isSigned: true, id, state: "rendered", width: 440, warnings: [] }]);
  expect(wordsIn(Buffer.from(received[0].body, "base64").toString())).toBe("job");
});

test.each([
  [{ scene: "{" }, "bad-input"],
  [{ url: "https://down.example.org/a" }, "source-unavailable"],
])("a failure reaches the callback once: %o", async (job, code) => {
  const { service, received, submit } = withReceiver();
  expect(await service.statusAfter(submit(job))).toMatchObject({ state: "failed", files: [{ error: { code } }] });
  expect(received).toMatchObject([{ isSigned: true, state: "failed", error: { code } }]);
});

test("a callback that fails or redirects is tried again, and never followed", async () => {
  const { service, received, submit } = withReceiver([500, 307]);
  expect((await service.statusAfter(submit({ scene: drawing("job") }))).state).toBe("done");
  expect(received).toHaveLength(3);
  expect(service.fetches.map(({ url, redirect }) => [url, redirect])).toEqual(Array(3).fill([callback, "manual"]));
});

test("the API token does not open private repositories", async () => {
  const { service, received, submit } = withReceiver();
  service.forge.isPrivate = true;
  service.forge.push({ a: drawing("classified") });
  await service.statusAfter(submit({ url: "https://github.com/acme/app/blob/main/a" }));
  expect(received).toMatchObject([{ state: "failed", error: { code: "source-not-found" } }]);
});

test.each([
  [{ scene: "{}" }, {}, 401, /Bearer/],
  [{}, BEARER, 400, /either "scene" or "url"/],
  [{ scene: "{}", callback: undefined }, BEARER, 400, /lacks "callback"/],
  [{ scene: "{}", callback: "https://localhost/" }, BEARER, 403, /private or local/],
  [{ url: "https://10.0.0.1/a" }, BEARER, 403, /private or local/],
  [{ scene: "{}", options: { scale: -1 } }, BEARER, 400, /"scale"/],
])("a bad job is refused at once: %o", async (job, headers, status, detail) => {
  const { service, submit } = withReceiver();
  expect(await problemOf(submit(job, headers))).toMatchObject({ status, detail: expect.stringMatching(detail) });
  expect(service.queue).toEqual([]);
});
