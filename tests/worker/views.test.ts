import { expect, test } from "vitest";
import { ZERO } from "./support/forge.ts";
import { drawing, wordsOf } from "./support/scenes.ts";
import { CAMO, SECRETS, Service } from "./support/service.ts";

const PATH = "/gh/acme/app/a.excalidraw.svg";

/** A service with one drawing, whose calls to KV are listed, but for fonts. */
function watched(variables) {
  const service = new Service({ ...SECRETS, ...variables });
  service.forge.push({ "a.excalidraw": drawing("old") });
  const calls = [];
  for (const [name, call] of Object.entries(service.env.STORE)) {
    service.env.STORE[name] = (...given) => {
      if (!String(given[0]).startsWith("font/")) calls.push(name);
      return call(...given);
    };
  }
  return { service, calls, writes: () => calls.filter((name) => name === "put").length };
}

test("views of a repository that has sent no webhook write nothing", async () => {
  const { service, writes } = watched();
  for (let padding = 0; padding < 5; padding++) await service.get(`${PATH}?padding=${padding}`);
  expect(writes()).toBe(0);
});

test("a visitor's variants cost few writes, and leave a README's in place, whether it came before or after", async () => {
  const { service, writes } = watched();
  await service.ping();
  await service.get(`${PATH}?scale=2`, CAMO);
  const before = writes();
  for (let padding = 0; padding < 40; padding++) {
    if (padding % 10 === 0) service.moveToAnotherDataCentre();
    service.wait(2);
    await service.get(`${PATH}?padding=${padding}`);
  }
  expect(writes() - before).toBe(4);
  await service.get(`${PATH}?dark`, CAMO);
  await service.deliver(service.forge.push({ "a.excalidraw": drawing("new") }));
  service.moveToAnotherDataCentre();
  for (const query of ["scale=2", "dark"])
    expect((await service.get(`${PATH}?${query}`, CAMO)).headers.get("X-Cache")).toBe("HIT");
});

test("a repository takes 30 writes a day, however many files it has", async () => {
  const { service, writes } = watched();
  const names = Array.from({ length: 40 }, (_, index) => `${index}.excalidraw`);
  service.forge.push(Object.fromEntries(names.map((name) => [name, drawing("same")])));
  await service.ping();
  const before = writes();
  for (const name of names) {
    service.wait(2);
    await service.get(`/gh/acme/app/${name}.svg`);
  }
  expect(writes() - before).toBe(30);
});

test("views that are on record cost few reads, and a new one keeps what another isolate has recorded", async () => {
  const { service, calls } = watched();
  await service.ping();
  await service.get(PATH);
  calls.length = 0;
  for (let minute = 0; minute < 10; minute++) {
    service.wait(61);
    await service.get(PATH);
  }
  // Each asks whether the branch has been pushed to.
  expect(calls).toHaveLength(10);

  const first = service.app;
  service.moveToAnotherIsolate();
  await service.get(`${PATH}?padding=1`);
  service.app = first;
  service.wait(2);
  await service.get(`${PATH}?padding=2`);
  expect((await service.env.STORE.get("views/github/acme/app", "json")).views).toHaveLength(3);
});

test.each([
  PATH,
  `/gh/acme/app@${"a".repeat(40)}/a.svg`,
  `/s/${"a".repeat(32)}.svg`,
  `/webhooks/deliveries/${"a".repeat(32)}`,
])("a request for %s that the rate limit refuses reads no KV", async (path) => {
  const { service, calls } = watched({ RENDER_LIMITER: { limit: async () => ({ success: false }) } });
  expect([(await service.get(path)).status, calls]).toEqual([429, []]);
});

test("after a viewed drawing is deleted, a tag's push is done", async () => {
  const { service } = watched();
  await service.ping();
  await service.get(PATH);
  // No webhook tells of the deletion.
  const { after } = service.forge.push({ "a.excalidraw": null });
  const status = await service.deliver(
    service.forge.payload({ ref: "refs/tags/v1", before: ZERO, after, commits: [] }),
  );
  expect(status).toMatchObject({ state: "done", files: [{ path: "a.excalidraw", state: "removed" }] });
});

test("a tag and a branch of one name do not stand in for each other", async () => {
  const { service } = watched();
  const tagged = service.forge.push({ "a.excalidraw": drawing("tag") }, "v1", { kind: "tags" });
  await service.deliver(service.forge.push({ "a.excalidraw": drawing("branch") }, "v1"));
  await service.deliver({ ...tagged, repository: { ...tagged.repository, pushed_at: 1_900_000_000 } });
  const words = () =>
    Promise.all(["refs/tags/v1", "refs/heads/v1", "v1"].map((ref) => wordsOf(service.get(`${PATH}?ref=${ref}`))));
  expect(await words()).toEqual(["tag", "branch", "branch"]);
  service.wait(1);
  await service.deliver({
    ...tagged,
    before: tagged.after,
    after: ZERO,
    repository: { ...tagged.repository, pushed_at: 1_900_000_001 },
  });
  expect((await words()).slice(1)).toEqual(["branch", "branch"]);
});

test("a delivery of nearly 25 MB is taken, though a drawing may not be so large", async () => {
  const { service } = watched();
  const push = service.forge.push({ "a.excalidraw": drawing("new") });
  push.commits[0] = { ...push.commits[0], message: "x".repeat(24_000_000) };
  expect((await service.deliver(push)).state).toBe("done");
});
