import { expect, test } from "vitest";
import { signUrl } from "../../worker/app.ts";
import { box, drawing, sceneOf, wordsOf } from "./support/scenes.ts";
import { ORIGIN, problemOf, SECRETS, Service, warningsOf } from "./support/service.ts";

const word = (text, y) => ({ id: text, type: "text", x: 0, y, text, fontSize: 20, fontFamily: 5 });
const OLD = sceneOf([word("kept", 0), word("dropped", 100), box("moved", { y: 300 })]);
const NEW = sceneOf([word("kept", 0), word("fresh", 200), box("moved", { y: 400 })]);
const COUNTS = "added=1, removed=1, modified=1, unchanged=1";
const URLS = "old=https://files.example.org/old&new=https://files.example.org/new";

function withVersions(variables) {
  const service = new Service(variables);
  service.sites = { "files.example.org/old": OLD, "files.example.org/new": NEW };
  service.forge.push({ "a.excalidraw": OLD });
  service.forge.push({ "a.excalidraw": NEW, "b.excalidraw": NEW }, "topic");
  return service;
}

test("two URLs, two refs and two uploads give one diff, rendered once", async () => {
  const service = withVersions();
  const form = new FormData();
  form.set("old", new File([OLD], "old.excalidraw"));
  form.set("new", NEW);
  const responses = [
    await service.get(`/diff.svg?${URLS}`),
    await service.get("/gh/acme/app@topic/a.excalidraw.svg?base=main"),
    await service.get("/gl/acme/app/a.excalidraw.svg?base=main&ref=topic"),
    await service.post("/diff?format=svg", form),
  ];
  expect(responses.map(({ headers }) => headers.get("X-Cache"))).toEqual(["MISS", "HIT", "HIT", "HIT"]);
  expect(responses.map(({ headers }) => headers.get("X-Diff"))).toEqual(Array(4).fill(COUNTS));
  expect(await wordsOf(responses[0])).toMatch(/^(?=.*kept)(?=.*dropped)(?=.*fresh)(?=.*added)/i);
});

test("the sides' order and the flags each change the picture", async () => {
  const service = withVersions();
  const forwards = await service.get(`/diff.svg?${URLS}`);
  const backwards = await service.get("/diff.svg?new=https://files.example.org/old&old=https://files.example.org/new");
  expect(backwards.headers.get("ETag")).not.toBe(forwards.headers.get("ETag"));
  expect(await wordsOf(service.get(`/diff.svg?${URLS}&hide-unchanged`))).toMatch(/^(?!.*kept)(?=.*fresh)/);
  expect(await wordsOf(service.get(`/diff.svg?${URLS}&tags=false`))).toMatch(/^(?!.*added)(?=.*kept)/i);
});

test.each([`/diff.excalidraw?${URLS}`, "/gh/acme/app@topic/a.excalidraw.excalidraw?base=main"])(
  "%s is a scene that renders as the diff does",
  async (path) => {
    const service = withVersions();
    const response = await service.get(path);
    expect(response.headers.get("Content-Type")).toBe("application/vnd.excalidraw+json");
    const rendered = await wordsOf(service.post("/render.svg", await response.arrayBuffer()));
    expect(rendered).toBe(await wordsOf(service.get(`/diff.svg?${URLS}`)));
  },
);

test.each([
  ["/gh/acme/app@topic/b.excalidraw.png?base=main", "added=3, removed=0"],
  ["/gh/acme/app@main/b.excalidraw.pdf?base=topic", "added=0, removed=3"],
])("a file that one side lacks counts as empty, with a warning: %s", async (path, counts) => {
  const response = await withVersions().get(path);
  expect(response.headers.get("X-Diff")).toContain(counts);
  expect(warningsOf(response)).toContain("b.excalidraw in acme/app@main was not found, so it counts as empty.");
});

test("a diff is immutable only when both sides are", async () => {
  const service = withVersions();
  const [main, topic] = service.forge.heads.values();
  const lifetime = async (base) =>
    (await service.get(`/gh/acme/app@${topic}/a.excalidraw.svg?base=${base}`)).headers.get("Cache-Control");
  expect([await lifetime(main), await lifetime("main")]).toEqual([
    expect.stringMatching(/immutable/),
    "public, max-age=60",
  ]);
});

test("a private diff needs a signed URL", async () => {
  const service = withVersions(SECRETS);
  service.forge.isPrivate = true;
  const page = (ref) => `https://github.com/acme/app/blob/${ref}/a.excalidraw`;
  for (const path of [
    "/gh/acme/app@topic/a.excalidraw.svg?base=main",
    `/diff.svg?old=${page("main")}&new=${page("topic")}`,
  ]) {
    const { headers } = await service.get(await signUrl(ORIGIN + path, SECRETS.URL_SIGNING_KEY));
    expect([headers.get("X-Diff"), headers.get("Cache-Control")]).toEqual([COUNTS, "private, max-age=60"]);
    expect((await service.get(path)).status).toBe(404);
  }
});

test.each([
  ["/diff.svg?old=https://files.example.org/old", 400, /lacks "new"/],
  [`/diff.svg?${URLS}&tags=maybe`, 400, /bad "tags"/],
  [`/diff.gif?${URLS}`, 400, /\.pdf or \.excalidraw/],
  ["/diff.svg?old=https://down.example.org/a&new=https://files.example.org/new", 502, /^The old version: down/],
  ["/gh/acme/app/none.excalidraw.svg?base=topic", 404, /not found/],
  ["/gh/acme/app/a.excalidraw.svg?base=../x", 400, /not a branch/],
])("%s is refused", async (path, status, detail) => {
  expect(await problemOf(withVersions().get(path))).toMatchObject({ status, detail: expect.stringMatching(detail) });
});

test("a diff's flags take any letter case", async () => {
  const service = new Service();
  service.forge.push({ "flow.excalidraw": drawing("old") }, "old");
  service.forge.push({ "flow.excalidraw": drawing("new") });
  expect(await wordsOf(service.get("/gh/acme/app/flow.excalidraw.svg?base=old&tags=FALSE&hide-unchanged=Yes"))).toBe(
    "new",
  );
});
