import { expect, test } from "vitest";
import { ZERO } from "./support/forge.ts";
import { drawing, wordsOf } from "./support/scenes.ts";
import { SECRETS, Service, viaUrl } from "./support/service.ts";

const PATH = "/gh/acme/app/a.excalidraw.svg";
const version = (word) => ({ "a.excalidraw": drawing(word) });

/** A drawing that has been viewed, in a repository whose branch URLs now lag. */
async function viewed(...paths) {
  const service = new Service(SECRETS);
  service.forge.push(version("old"));
  await service.ping();
  for (const path of [PATH, ...paths]) await service.get(path);
  service.forge.lags = true;
  service.wait(1);
  return service;
}

async function view(service, path = PATH) {
  const response = await service.get(path);
  return response.ok ? `${response.headers.get("X-Cache")} ${await wordsOf(response)}` : response.status;
}

test("after a push, each URL in use is a hit in any data centre, without a fetch", async () => {
  const paths = [
    "/gh/Acme/App@main/a.excalidraw.svg?theme=dark&scale=2",
    `${viaUrl("https://github.com/acme/app/blob/main/a.excalidraw")}&transparent`,
  ];
  const service = await viewed(...paths);
  await service.deliver(service.forge.push(version("new")));
  expect(await view(service)).toBe("HIT new");
  service.moveToAnotherDataCentre();
  service.fetches.length = 0;
  for (const path of [PATH, ...paths]) expect(await view(service, path)).toBe("HIT new");
  expect(service.fetches).toEqual([]);
  expect(await view(service, `${PATH}?padding=3`)).toBe("MISS new");
});

test("the picture never goes back while the branch's URL lags", async () => {
  const service = await viewed();
  await service.deliver(service.forge.push(version("newer")));
  await service.deliver(service.forge.push(version("newest")));
  for (let minute = 1; minute <= 8; minute++) {
    if (minute === 5) service.forge.catchUp();
    if (minute === 3) service.moveToAnotherDataCentre();
    service.wait(61);
    expect(await view(service)).toBe("HIT newest");
  }
});

test("nor when the commit before the push cannot be read", async () => {
  const service = await viewed();
  await service.deliver({ ...service.forge.push(version("new")), before: "f".repeat(40), forced: true });
  for (const seconds of [0, 61, 61]) {
    service.wait(seconds);
    expect(await view(service)).toBe("HIT new");
  }
});

test("a new file shows while the branch's URL still has none", async () => {
  const service = await viewed();
  await service.deliver(service.forge.push({ "b.excalidraw": drawing("born") }));
  service.wait(61);
  expect(await view(service, "/gh/acme/app/b.excalidraw.svg")).toBe("HIT born");
});

test("a missed webhook pins nothing: the branch wins as soon as it shows something newer", async () => {
  const service = await viewed();
  await service.deliver(service.forge.push(version("announced")));
  expect(await view(service)).toBe("HIT announced");
  service.forge.push(version("unannounced"));
  service.forge.catchUp();
  service.wait(61);
  expect(await view(service)).toBe("MISS unannounced");
});

test("an unannounced revert, which looks like lag, wins once lag is out of the question", async () => {
  const service = await viewed();
  await service.deliver(service.forge.push(version("announced")));
  service.forge.push(version("old"));
  service.forge.catchUp();
  service.wait(361);
  expect(await view(service)).toBe("HIT old");
});

test("a data centre that never saw the drawing serves the pushed one through an outage", async () => {
  const service = await viewed();
  await service.deliver(service.forge.push(version("new")));
  service.forge.outage = () => new Response("", { status: 503 });
  service.moveToAnotherDataCentre();
  service.wait(86_400);
  expect(await view(service)).toBe("HIT new");
});

test.each([
  ["by the forge's clock", [2, 0, 1], (push) => push],
  [
    "by their commits, within one second",
    [2, 1, 0],
    (push) => ({ ...push, repository: { ...push.repository, pushed_at: 1 } }),
  ],
])("deliveries out of order are sorted %s", async (_, order, adjust) => {
  const service = await viewed();
  const pushes = ["one", "two", "three"].map((word) => adjust(service.forge.push(version(word))));
  for (const index of order) {
    const { commit } = await service.deliver(pushes[index]);
    expect([commit, await view(service)]).toEqual([pushes[2].after, "HIT three"]);
  }
  service.wait(61);
  expect(await view(service)).toBe("HIT three");
});

test("a force push back to an earlier commit is followed, though it lists no file", async () => {
  const service = await viewed();
  const first = service.forge.push(version("kept"));
  const second = service.forge.push(version("discarded"));
  for (const push of [first, second]) await service.deliver(push);
  expect(await view(service)).toBe("HIT discarded");
  service.wait(1);
  const back = { ...second, before: second.after, after: first.after, forced: true, commits: [] };
  expect((await service.deliver(back)).files).toMatchObject([{ path: "a.excalidraw", state: "rendered" }]);
  expect(await view(service)).toBe("HIT kept");
});

test("a commit list cut at 2,048 still renders the drawings in use", async () => {
  const service = await viewed();
  await service.deliver({ ...service.forge.push(version("new")), commits: Array(2048).fill({ modified: ["main.c"] }) });
  expect(await view(service)).toBe("HIT new");
});

test("a deleted file is gone at once, and stays gone while the branch's URL lags", async () => {
  const service = await viewed();
  const status = await service.deliver(service.forge.push({ "a.excalidraw": null }));
  expect(status).toMatchObject({ state: "done", files: [{ path: "a.excalidraw", state: "removed" }] });
  for (const seconds of [0, 61]) {
    service.wait(seconds);
    expect(await view(service)).toBe(404);
  }
});

test("a branch's push and deletion touch only that branch", async () => {
  const service = await viewed();
  const path = `${PATH}?ref=feature/x`;
  const push = service.forge.push(version("feature"), "feature/x");
  await service.deliver(push);
  expect([await view(service, path), await view(service)]).toEqual(["HIT feature", "HIT old"]);
  service.forge.catchUp();
  service.wait(1);
  await service.deliver({ ...push, before: push.after, after: ZERO, deleted: true, commits: [], head_commit: null });
  expect([await view(service, path), await view(service)]).toEqual([404, "HIT old"]);
});

test("an annotated tag is read at its commit", async () => {
  const service = await viewed();
  const push = service.forge.push(version("release"), "v1", { kind: "tags" });
  await service.deliver({ ...push, after: "7".repeat(40), commits: [] });
  expect(await view(service, "/gh/acme/app@v1/a.excalidraw.svg")).toBe("HIT release");
  expect(await view(service)).toBe("HIT old");
});

test("a variant that no longer works does not fail the others", async () => {
  const service = new Service(SECRETS);
  const frame = { id: "f", type: "frame", name: "Intro", x: 0, y: 0, width: 50, height: 50 };
  service.forge.push({ "a.excalidraw": JSON.stringify({ type: "excalidraw", elements: [frame] }) });
  await service.ping();
  await service.get(`${PATH}?frame=Intro`);
  const { files } = await service.deliver(service.forge.push(version("frameless")));
  expect(files).toMatchObject([{ state: "rendered", warnings: [expect.stringMatching(/frame=Intro failed/)] }]);
});
