import { Buffer } from "node:buffer";
import { expect, test } from "vitest";
import { drawing, wordsOf } from "../worker/support/scenes.ts";
import { SECRETS, Service } from "../worker/support/service.ts";
import routes from "./fixtures/routes.json" with { type: "json" };
import signedUrls from "./fixtures/signed-urls.json" with { type: "json" };
import released from "./fixtures/storage.json" with { type: "json" };
import { putCached, putStored, routesOf } from "./restore.ts";

const FLOW = "/gh/acme/app/flow.excalidraw.svg";

/** A service just upgraded from the release: it has the records with these prefixes, and the same two pushes. */
async function upgraded(...prefixes) {
  const service = new Service(SECRETS);
  service.time = released.time;
  service.forge.push({ "flow.excalidraw": drawing("first") });
  service.forge.lags = true;
  service.forge.push({ "flow.excalidraw": drawing("second") });
  for (const record of released.store) {
    if (prefixes.some((prefix) => record.key.startsWith(prefix))) await putStored(service, record);
  }
  return service;
}

async function statusAfterJob(service, kind) {
  service.queue.push({ body: released.messages[kind], attempts: 1 });
  await service.runQueue();
  return (await service.get(`/webhooks/deliveries/${released.deliveryStatus.id}`)).json();
}

test("a stored scene opens", async () => {
  const service = await upgraded("scene/");
  expect(await wordsOf(service.get(`/s/${released.sceneId}.svg`))).toBe("stored");
});

test("a delivery's status is as it was", async () => {
  const service = await upgraded("delivery/");
  const response = await service.get(`/webhooks/deliveries/${released.deliveryStatus.id}`);
  expect(await response.json()).toMatchObject(released.deliveryStatus);
});

test.each([FLOW, `${FLOW}?ref=main`])("a recorded push is ahead of the lagging branch at %s", async (path) => {
  expect(await wordsOf((await upgraded()).get(path))).toBe("first");
  expect(await wordsOf((await upgraded("ref/")).get(path))).toBe("second");
});

test("a published snapshot and picture are served without the forge", async () => {
  const key = (await (await upgraded("ref/")).get(FLOW)).headers.get("ETag").slice(1, -1);
  const service = await upgraded("ref/", "snapshot/");
  // Pictures are filed under the renderer's version, so the record moves to today's key.
  await putStored(service, {
    ...released.store.find((each) => each.key === released.publishedKey),
    key: `render/${key}`,
  });
  const response = await service.get(FLOW);
  expect([response.headers.get("X-Cache"), await wordsOf(response), service.fetches]).toEqual(["HIT", "second", []]);
});

test("the last good drawing in the cache outlasts an outage", async () => {
  const service = await upgraded();
  for (const entry of released.cache) await putCached(service, entry);
  service.forge.outage = () => new Response(null, { status: 503 });
  service.wait(120);
  expect(await wordsOf(service.get(FLOW))).toBe("first");
});

test.each(["push", "file"])("a queued %s job renders the recorded view too", async (kind) => {
  const service = await upgraded("view/", "delivery/");
  const outcome = released.store.find(({ key }) => key.startsWith("delivery/") && key.endsWith("/0"));
  await service.env.STORE.delete(outcome.key);
  const { state, files } = await statusAfterJob(service, kind);
  expect(state).toBe("done");
  expect(files[0].urls).toEqual(expect.arrayContaining(released.deliveryStatus.files[0].urls));
});

test("a queued render job posts its picture", async () => {
  const service = await upgraded("job/", "delivery/");
  const results = [];
  service.sites["hooks.example.org/done"] = async (request) => {
    results.push(await request.json());
    return new Response();
  };
  await statusAfterJob(service, "callback");
  expect(results.map(({ state }) => state)).toEqual(["rendered"]);
  expect(await wordsOf(new Response(Buffer.from(results[0].body, "base64")))).toBe("job");
});

test.each(signedUrls)("%s still shows a private file", async (url) => {
  const service = new Service(SECRETS);
  service.forge.isPrivate = true;
  service.forge.push({ "flow.excalidraw": drawing("secret"), "café plan.excalidraw": drawing("secret") });
  expect(await wordsOf(service.get(url))).toBe("secret");
});

test("every route is still there", async () => {
  expect(await routesOf(new Service())).toEqual(expect.arrayContaining(routes));
});
