import { expect, test } from "vitest";
import { box, drawing, sceneOf, wordsOf } from "./support/scenes.ts";
import { BEARER, ORIGIN, problemOf, SECRETS, Service } from "./support/service.ts";

const store = async (service, scene = drawing("kept")) => (await service.post("/scenes", scene, BEARER)).json();
const remove = (service, id, headers = BEARER) => service.request(`/scenes/${id}`, { method: "DELETE", headers });

test("a stored scene has a permanent URL in every data centre", async () => {
  const service = new Service(SECRETS);
  const created = await service.post("/scenes", drawing("kept"), BEARER);
  const { id, urls } = await created.json();
  expect([created.status, urls.pdf]).toEqual([201, `${ORIGIN}/s/${id}.pdf`]);
  const again = await service.post("/scenes", drawing("kept"), BEARER);
  expect([again.status, (await again.json()).id]).toEqual([200, id]);

  service.moveToAnotherDataCentre();
  const response = await service.get(urls.svg);
  expect(response.headers.get("Cache-Control")).toContain("immutable");
  expect(await wordsOf(response)).toBe("kept");
});

test("a deleted scene is gone, though its picture is cached", async () => {
  const service = new Service(SECRETS);
  const { id, urls } = await store(service);
  await service.get(urls.svg);
  expect((await remove(service, id)).status).toBe(204);
  expect((await service.get(urls.svg)).status).toBe(404);
  expect((await remove(service, id)).status).toBe(404);
});

test("writes need the token, and are off without one", async () => {
  const service = new Service(SECRETS);
  const { id } = await store(service);
  for (const headers of [{}, { Authorization: "Bearer wrong" }]) {
    expect((await service.post("/scenes", drawing("other"), headers)).status).toBe(401);
    expect((await remove(service, id, headers)).status).toBe(401);
  }
  const off = await problemOf(new Service().post("/scenes", drawing("a"), { Authorization: "Bearer undefined" }));
  expect(off).toMatchObject({ status: 501, detail: expect.stringContaining("API_TOKEN") });
});

test("what cannot be drawn is not stored", async () => {
  const service = new Service({ ...SECRETS, LIMIT_ELEMENTS: "1" });
  expect((await store(service, "{}")).code).toBe("not-a-scene");
  expect((await store(service, sceneOf([box("a"), box("b")]))).code).toBe("limit-exceeded");
  expect((await service.env.STORE.list()).keys).toEqual([]);
});

test("the stored format is a promise: version 1 is read, and a later one is refused by name", async () => {
  const service = new Service();
  const hash = "ab".repeat(32);
  const put = (id, formatVersion) =>
    service.env.STORE.put(`scene/${id}`, drawing("from 1"), { metadata: { formatVersion, hash, storedAt: 0 } });
  await put("ab".repeat(16), 1);
  await put("cd".repeat(16), 2);
  expect(await wordsOf(service.get(`/s/${"ab".repeat(16)}.svg`))).toBe("from 1");
  expect((await problemOf(service.get(`/s/${"cd".repeat(16)}.svg`))).detail).toMatch(/newer release/);
});

test("a store that fails is reported, not taken for success", async () => {
  const service = new Service(SECRETS);
  service.env.STORE.put = () => Promise.reject(new Error("KV put() limit exceeded for the day."));
  expect(await store(service)).toMatchObject({ status: 503, code: "storage-unavailable" });
});
