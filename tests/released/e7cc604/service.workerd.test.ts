import { expect, test } from "vitest";
import { frame } from "../../support/elements.ts";
import { drawing, sceneOf, wordsOf } from "../../worker/support/scenes.ts";
import { BEARER, problemOf, SECRETS, Service, viaUrl } from "../../worker/support/service.ts";
import { putCached, putStored, routesOf } from "../restore.ts";
import routes from "./fixtures/routes.json" with { type: "json" };
import signedUrls from "./fixtures/signed-urls.json" with { type: "json" };
import released from "./fixtures/storage.json" with { type: "json" };
import { replayHistory } from "./history.ts";

const FLOW = "/gh/acme/app/flow.excalidraw.svg";
const PLAN = "/gh/acme/app/plan.excalidraw.md.svg";
/** Outcomes have longer keys. */
const DELIVERIES = /^delivery\/\w+$/;

/** A service just upgraded from the release, with the records and cache entries whose keys match. */
async function upgraded(stored = /^$/, cached = /^$/) {
  const service = new Service({ ...SECRETS, PULL_REQUEST_COMMENTS: "on" });
  service.time = released.time;
  replayHistory(service.forge);
  for (const record of released.store.filter(({ key }) => stored.test(key))) await putStored(service, record);
  for (const entry of released.cache.filter(({ url }) => cached.test(url))) await putCached(service, entry);
  return service;
}

const statusOf = async (service, kind) =>
  (await service.get(`/webhooks/deliveries/${released.statuses[kind].id}`, BEARER)).json();
const messagesOf = (kind) => released.messages.filter(({ job }) => job.kind === kind);
/** Pictures are filed under the renderer's version, so a record moves to today's key. */
const keyOf = async (pending) => `render/${(await pending).headers.get("ETag").slice(1, -1)}`;

function runJobs(service, bodies) {
  service.queue.push(...bodies.map((body) => ({ body, attempts: 1 })));
  return service.runQueue();
}

test("a stored scene opens", async () => {
  expect(await wordsOf((await upgraded(/^scene/)).get(`/s/${released.sceneId}.svg`))).toBe("stored");
});

test.each(Object.keys(released.statuses))("the status of a %s is as it was", async (kind) => {
  expect(await statusOf(await upgraded(/^delivery/), kind)).toMatchObject(released.statuses[kind]);
});

test.each([
  ["", "second"],
  ["?ref=main", "second"],
  ["?ref=refs/heads/main", "second"],
  ["?ref=refs/tags/main", "tagged"],
])("with the recorded pushes, the lagging %j shows %s", async (query, word) => {
  expect(await wordsOf((await upgraded()).get(FLOW + query))).toBe("first");
  expect(await wordsOf((await upgraded(/^ref/)).get(FLOW + query))).toBe(word);
});

test("a pull request's picture is served from KV, with its counts", async () => {
  const [url] = released.statuses["pull-request"].files[0].urls;
  const key = await keyOf((await upgraded()).get(url));
  const service = await upgraded(/^(ref|snapshot)/);
  await putStored(service, { ...released.store.find((each) => each.key === released.diffKey), key });
  const { headers } = await service.get(url);
  expect([headers.get("X-Cache"), headers.get("X-Diff")]).toEqual([
    "HIT",
    "added=0, removed=0, modified=1, unchanged=1",
  ]);
});

test("a cached drawing and its linked note outlast an outage", async () => {
  const service = await upgraded(undefined, /snapshot|input/);
  service.forge.outage = () => new Response(null, { status: 503 });
  service.wait(120);
  expect([await wordsOf(service.get(FLOW)), await wordsOf(service.get(PLAN))]).toEqual(["first", "linked"]);
});

test("a cached picture, a missing file and a server's rate limit are remembered", async () => {
  const key = await keyOf((await upgraded()).get(PLAN));
  const service = await upgraded(undefined, /snapshot|pause/);
  const picture = released.cache.find(({ url }) => url.endsWith(released.cachedKey));
  await putCached(service, { ...picture, url: picture.url.replace(released.cachedKey, key) });
  const response = await service.get(PLAN);
  expect([response.headers.get("X-Cache"), await wordsOf(response)]).toEqual(["HIT", "linked"]);
  expect((await problemOf(service.get("/gh/acme/app/missing.excalidraw.svg"))).code).toBe("source-not-found");
  expect((await problemOf(service.get(viaUrl("https://busy.example.org/b")))).detail).toContain("rate-limiting");
  expect(service.fetches).toEqual([]);
});

test.each([
  ["push", /^(views|delivery\/\w+$)/],
  ["file", /^delivery\/\w+(\/.*plan)?$/],
])("queued %s jobs render the recorded views too", async (kind, stored) => {
  const service = await upgraded(stored);
  await runJobs(service, messagesOf(kind));
  expect(await statusOf(service, "push")).toMatchObject(released.statuses.push);
});

test.each([0, 1, 2])("a pull request's job goes on from step %i, and takes over the comment", async (step) => {
  const service = await upgraded(DELIVERIES);
  const { pullRequest } = service.forge;
  pullRequest.addComment(released.comment.replace("1 modified", "outdated"));
  await runJobs(service, [messagesOf("pull-request")[step]]);
  expect(await statusOf(service, "pull-request")).toMatchObject(released.statuses["pull-request"]);
  expect(pullRequest.comments).toMatchObject([{ id: 100, body: expect.stringContaining("1 modified") }]);
});

test.each(["probe", "callback"])("a queued %s job ends as it did", async (kind) => {
  const service = await upgraded(DELIVERIES);
  service.sites["files.example.org/job.excalidraw"] = drawing("job");
  service.sites["hooks.example.org/done"] = () => new Response();
  await runJobs(service, messagesOf(kind));
  expect(await statusOf(service, kind)).toMatchObject(released.statuses[kind]);
});

test.each(signedUrls)("%s still shows a private file", async (url) => {
  const service = new Service(SECRETS);
  service.forge.isPrivate = true;
  const { elements } = JSON.parse(drawing("secret"));
  const framed = sceneOf([...elements.map((each) => ({ ...each, frameId: "frame" })), frame({ name: "Intro" })]);
  service.forge.push({ "flow.excalidraw": framed, "old.excalidraw": framed });
  const response = await service.get(url);
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining("secret")]);
  expect((await service.get(url.replace(/.sig=.*/, ""))).status).toBe(404);
});

test("every route is still there", async () => {
  expect(await routesOf(new Service())).toEqual(expect.arrayContaining(routes));
});
