// KV takes one write a second for a key. The clock stands still in these, unless the service itself waits.
import { expect, test } from "vitest";
import { createQueueHandler } from "../../worker/app.ts";
import { loadFontShard } from "../../worker/storage/fonts.ts";
import { Task } from "../../worker/task.ts";
import { drawing, wordsOf } from "./support/scenes.ts";
import { BEARER, CAMO, ownKeySpace, problemOf, SECRETS, Service } from "./support/service.ts";

const PATH = "/gh/acme/app/a.excalidraw.svg";
const version = (word) => ({ "a.excalidraw": drawing(word) });

/** Lists the keys of all writes from now on, refused ones too. */
function writesOf({ env: { STORE } }) {
  const [keys, put] = [[], STORE.put];
  STORE.put = (key, ...rest) => {
    keys.push(key);
    return put(key, ...rest);
  };
  return (prefix) => keys.filter((key) => key.startsWith(prefix));
}

test("a push publishes a picture once, though a README spells out its default options", async () => {
  const service = new Service(SECRETS);
  service.forge.push(version("old"));
  await service.ping();
  service.wait(5);
  await service.get(`${PATH}?theme=light`, CAMO);
  const written = writesOf(service);
  expect((await service.deliver(service.forge.push(version("new")))).state).toBe("done");
  expect(written("render/")).toHaveLength(3);
});

test("a picture that has not changed is published again only after a day", async () => {
  const service = new Service(SECRETS);
  const written = writesOf(service);
  const counts = [];
  for (const [branch, hours] of [
    ["a", 0],
    ["b", 23],
    ["c", 2],
  ]) {
    service.wait(hours * 3600);
    await service.deliver(service.forge.push(version("same"), branch));
    counts.push(written("render/").length);
  }
  expect(counts).toEqual([3, 3, 6]);
});

test("two files of one content are both published", async () => {
  const service = new Service(SECRETS);
  const status = await service.deliver(service.forge.push({ ...version("twin"), "b.excalidraw": drawing("twin") }));
  expect(status.files.map(({ state }) => state)).toEqual(["rendered", "rendered"]);
});

test.each([
  [0, 1],
  [1, 0],
])("of two pushes that consumers take at once, in the order %i, %i, the later stands", async (...order) => {
  const service = new Service(SECRETS);
  const pushes = ["one", "two"].map((word) => service.forge.push(version(word)));
  for (const index of order) await service.sendWebhook(pushes[index]);
  const consume = ({ body }) =>
    createQueueHandler(service.options)(
      { messages: [{ body, attempts: 1, ack: () => {}, retry: () => expect.unreachable("The job failed.") }] },
      service.env,
    );
  await Promise.all(service.queue.splice(0).map(consume));
  expect(await Promise.all([PATH, `${PATH}?ref=main`].map((path) => wordsOf(service.get(path))))).toEqual([
    "two",
    "two",
  ]);
});

test("a redelivery straight after a failure shows its own outcome", async () => {
  const service = new Service(SECRETS);
  const push = service.forge.push(version("a"));
  service.forge.outage = () => new Response("", { status: 400 });
  expect((await service.deliver(push, { id: "same" })).state).toBe("failed");
  service.forge.outage = undefined;
  expect((await service.deliver(push, { id: "same" })).state).toBe("done");
});

test("a push whose files cannot be queued ends as failed, and not as running for ever", async () => {
  const service = new Service(SECRETS);
  const accepted = await service.sendWebhook(service.forge.push(version("a")));
  service.env.JOBS.sendBatch = () => Promise.reject(new Error("quota"));
  expect(await service.statusAfter(accepted)).toMatchObject({
    state: "failed",
    error: { detail: expect.stringContaining("job queue") },
  });
});

test("the pictures of one page are all recorded, in a few writes", async () => {
  const service = new Service(SECRETS);
  const names = Array.from({ length: 20 }, (_, index) => `${index}.excalidraw`);
  const { after } = service.forge.push(Object.fromEntries(names.map((name) => [name, drawing("same")])));
  await service.get(`/gh/acme/app@${after}/0.excalidraw.svg`);
  await service.ping();
  service.wait(5);
  const written = writesOf(service);
  await Promise.all(names.map((name) => service.get(`/gh/acme/app/${name}.svg`)));
  expect((await service.env.STORE.get("views/github/acme/app", "json")).views).toHaveLength(20);
  expect(written("views/").length).toBeLessThan(names.length);
});

test("a scene can be stored, deleted and stored again at once", async () => {
  const service = new Service(SECRETS);
  service.env.STORE = ownKeySpace(service.env.STORE, () => service.time, ["put", "delete"]);
  const { id, urls } = await (await service.post("/scenes", drawing("kept"), BEARER)).json();
  expect((await service.request(`/scenes/${id}`, { method: "DELETE", headers: BEARER })).status).toBe(204);
  expect((await service.post("/scenes", drawing("kept"), BEARER)).status).toBe(201);
  expect(await wordsOf(service.get(urls.svg))).toBe("kept");
});

test("ten clients can store one scene at once", async () => {
  const service = new Service(SECRETS);
  const answers = await Promise.all(Array.from({ length: 10 }, () => service.post("/scenes", drawing("a"), BEARER)));
  expect(answers.filter(({ ok }) => !ok)).toEqual([]);
});

test("two renders that fill in one font at once log no failure", async () => {
  const { options, env } = new Service();
  const task = new Task(options);
  const load = () => loadFontShard(env, task, options.fontManifest.typefaces.Excalifont[0].file);
  await Promise.all([load(), load()]);
  await task.finish();
  expect(task.notes).toEqual({});
});

test("a key that stays busy is not blamed on the daily quota", async () => {
  const service = new Service(SECRETS);
  service.env.STORE.put = () => Promise.reject(new Error("KV PUT failed: 429 Too Many Requests"));
  const { status, detail } = await problemOf(service.post("/scenes", drawing("a"), BEARER));
  expect([status, /one write a second/.test(detail), /quota/.test(detail)]).toEqual([503, true, false]);
});
