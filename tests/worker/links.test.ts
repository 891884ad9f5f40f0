import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readDocument, WORKER_LIMITS } from "../../shared-render/index.ts";
import { drawing, greyPng, imageElement, obsidianDrawing, sceneOf, wordsOf } from "./support/scenes.ts";
import { problemOf, Service, viaUrl, warningsOf } from "./support/service.ts";

const svgOf = async (response) => new TextDecoder().decode(await (await response).arrayBuffer());

describe("repositories", () => {
  function serviceWithBranches() {
    const service = new Service();
    const { after } = service.forge.push({ "docs/my flow#1.excalidraw": drawing("main"), "a@2x.json": drawing("at") });
    service.forge.push({ "docs/flow.excalidraw": drawing("slashed") }, "feature/x");
    service.forge.push({ "docs/flow.excalidraw": drawing("tagged") }, "v2");
    return { service, commit: after };
  }

  test.each([
    ["/gh/acme/app/docs/my%20flow%231.excalidraw.svg", "main"],
    ["/gh/acme/app/a@2x.json.svg", "at"],
    ["/gh/acme/app@v2/docs/flow.excalidraw.svg", "tagged"],
    ["/gh/acme/app%40v2/docs/flow.excalidraw.svg", "tagged"],
    ["/gh/acme/app@feature%2Fx/docs/flow.excalidraw.svg", "slashed"],
    ["/gh/acme/app/docs/flow.excalidraw.svg?ref=feature/x", "slashed"],
    ["/gl/acme/app/a@2x.json.svg", "at"],
    ["/gl/acme/app/docs/flow.excalidraw.svg?ref=feature/x", "slashed"],
    [viaUrl("https://github.com/acme/app/blob/v2/docs/flow.excalidraw?plain=1#L3"), "tagged"],
    [viaUrl("https://www.github.com/acme/app/raw/refs/heads/feature/x/docs/flow.excalidraw"), "slashed"],
    [viaUrl("https://raw.githubusercontent.com/acme/app/main/docs/my%20flow%231.excalidraw"), "main"],
    [viaUrl("https://gitlab.com/acme/app/-/blob/feature/x/docs/flow.excalidraw?ref_type=heads"), "slashed"],
  ])("%s", async (path, word) => {
    expect(await wordsOf(serviceWithBranches().service.get(path))).toBe(word);
  });

  test.each([
    "/gl/acme/team/app@main/a.excalidraw.svg",
    "/gl/acme/team/app/-/a.excalidraw.svg",
    viaUrl("https://gitlab.com/acme/team/app/-/raw/main/a.excalidraw"),
  ])("GitLab's nested groups: %s", async (path) => {
    const service = new Service();
    service.forge.name = "acme/team/app";
    service.forge.push({ "a.excalidraw": drawing("nested") });
    expect(await wordsOf(service.get(path))).toBe("nested");
  });

  test("a commit is immutable and never asked about again", async () => {
    const { service, commit } = serviceWithBranches();
    const path = `/gh/acme/app@${commit}/a@2x.json.svg`;
    expect((await service.get(path)).headers.get("Cache-Control")).toBe("public, max-age=31536000, immutable");
    service.wait(86_400);
    expect(await wordsOf(service.get(path))).toBe("at");
    expect(service.fetches).toHaveLength(1);
  });

  test.each(["gh", "gl"])("/%s follows a Git LFS pointer", async (route) => {
    const service = new Service();
    service.forge.push({ "a.excalidraw": service.forge.pointerTo(drawing("large")) });
    expect(await wordsOf(service.get(`/${route}/acme/app/a.excalidraw.svg`))).toBe("large");
  });

  test("an LFS object must match its pointer", async () => {
    const service = new Service();
    const pointer = service.forge.pointerTo(drawing("new"));
    service.forge.lfs.set(pointer, drawing("old"));
    service.forge.push({ "a.excalidraw": pointer });
    expect((await problemOf(service.get("/gh/acme/app/a.excalidraw.svg"))).detail).toMatch(
      /does not match its pointer/,
    );
  });
});

describe("gists", () => {
  test.each([
    ["https://gist.github.com/acme/abc123", "only"],
    ["https://gist.github.com/acme/abc123#file-second-plan-excalidraw", "second"],
    ["https://gist.github.com/abc123", "second"],
    ["https://gist.githubusercontent.com/acme/abc123/raw/second", "second"],
  ])("%s", async (url, word) => {
    const service = new Service();
    const raw = "gist.githubusercontent.com/acme/abc123/raw";
    const files = {
      "a.md": { raw_url: `https://${raw}/a` },
      "Second Plan.excalidraw": { raw_url: `https://${raw}/second` },
    };
    service.sites = {
      [raw]: drawing("only"),
      [`${raw}/second`]: drawing("second"),
      "api.github.com/gists/abc123": JSON.stringify({ files }),
    };
    expect(await wordsOf(service.get(viaUrl(url)))).toBe(word);
  });
});

describe("share links", () => {
  const KEY = "AAECAwQFBgcICQoLDA0ODw";
  const LINK = viaUrl(`https://excalidraw.com/#json=scene1,${KEY}`);
  const SCENE = "json.excalidraw.com/api/v2/scene1";
  const IMAGE =
    "firebasestorage.googleapis.com/v0/b/excalidraw-room-persistence.appspot.com/o/files%2FshareLinks%2Fscene1%2Fphoto";
  const IV = new Uint8Array(12).fill(7);
  const word32 = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const frame = (...parts) =>
    Buffer.concat([
      word32(1),
      ...parts.map((part) => Buffer.from(part)).flatMap((part) => [word32(part.length), part]),
    ]);

  async function encrypt(iv, plain) {
    const key = await crypto.subtle.importKey("raw", Buffer.from(KEY, "base64url"), "AES-GCM", false, ["encrypt"]);
    return Buffer.from(await crypto.subtle.encrypt({ name: "AES-GCM", iv }, key, Buffer.from(plain)));
  }

  async function seal(content) {
    const encoding = '{"version":2,"compression":"pako@1","encryption":"AES-GCM"}';
    return frame(encoding, IV, await encrypt(IV, deflateSync(frame("null", content))));
  }

  test("a blob that Excalidraw's own decoder accepts", async () => {
    const service = new Service();
    service.sites[SCENE] = Buffer.from(
      "AAAAAQAAADt7InZlcnNpb24iOjIsImNvbXByZXNzaW9uIjoicGFrb0AxIiwiZW5jcnlwdGlvbiI6IkFFUy1HQ00ifQAAAAwHBwcHBwcHBwcHBwcAAABL6dA3vQHbpFmXK+vo0nCJGVaU5FyYVmnEvnqrb++Zjslift/FuT1cCoCZ5CGIrQK4pi8l0YeGRD2IldJK5z1vk0E+uBNiDUXDbP2b",
      "base64",
    );
    const response = await service.get(LINK);
    const posted = await service.post("/render.svg", '{"type":"excalidraw","elements":[]}');
    expect(response.headers.get("ETag")).toBe(posted.headers.get("ETag"));
    expect(response.headers.get("Cache-Control")).toContain("immutable");
  });

  test.each([
    ["a leading IV", async (scene) => Buffer.concat([IV, await encrypt(IV, scene)])],
    ["a zero IV", (scene) => encrypt(new Uint8Array(12), scene)],
  ])("the legacy format with %s", async (_, make) => {
    const service = new Service();
    service.sites[SCENE] = await make(drawing("legacy"));
    expect(await wordsOf(service.get(LINK))).toBe("legacy");
  });

  test("images come along, and one whose server was down is tried again", async () => {
    const service = new Service();
    const image = greyPng(90).toString("base64");
    service.sites[SCENE] = await seal(sceneOf([imageElement("photo")]));
    const without = await service.get(LINK);
    expect(warningsOf(without).join()).toMatch(/"photo" was left out/);
    expect(without.headers.get("Cache-Control")).toBe("public, max-age=60");
    service.sites[IMAGE] = await seal(`data:image/png;base64,${image}`);
    service.wait(61);
    const whole = await service.get(LINK);
    expect(warningsOf(whole)).toEqual([]);
    expect(await svgOf(whole)).toContain(image);
  });

  test("a wrong key opens nothing, even once the scene is cached, and no key is sent or logged", async () => {
    const service = new Service();
    service.sites[SCENE] = await seal(drawing("shared"));
    expect(await wordsOf(service.get(LINK))).toBe("shared");
    const wrongKey = `B${KEY.slice(1)}`;
    const problem = await problemOf(service.get(LINK.replace(KEY, wrongKey)));
    expect(problem).toMatchObject({ status: 400, detail: expect.stringContaining("does not decrypt") });
    expect(JSON.stringify([problem, service.logs, service.fetches.map(({ url }) => url)])).not.toContain(KEY.slice(1));
  });

  test("a compressed bomb is refused", async () => {
    const service = new Service({ LIMIT_INPUT_BYTES: "10000" });
    service.sites[SCENE] = await seal(" ".repeat(1_000_000));
    expect((await problemOf(service.get(LINK))).code).toBe("input-too-large");
  });

  test.each([
    ["https://excalidraw.com/", /%23/],
    ["https://excalidraw.com/#room=abc,def", /collaboration/],
  ])("%s is explained", async (url, advice) => {
    expect((await problemOf(new Service().get(viaUrl(url)))).detail).toMatch(advice);
  });

  test("a #url= link is followed", async () => {
    const service = new Service();
    service.sites["files.example.org/a"] = drawing("inner");
    const url = `https://excalidraw.com/#url=${encodeURIComponent("https://files.example.org/a")}`;
    expect(await wordsOf(service.get(viaUrl(url)))).toBe("inner");
  });
});

describe("images that an Obsidian drawing links to", () => {
  const PATH = "/gh/acme/app/vault/notes/plan.excalidraw.md.svg";

  test("are found beside it, from the vault's root, by bare name and by URL", async () => {
    const service = new Service();
    const images = [10, 20, 30, 40, 50].map(greyPng);
    const links = ["[[beside.png]]", "[[media/root.png]]", "[[../up.png]]", "[[Pasted image.png]]"];
    service.sites["files.example.org/web.png"] = images[4];
    service.forge.push({
      "vault/notes/plan.excalidraw.md": obsidianDrawing([
        ...links,
        "https://files.example.org/web.png",
        "[[lost.png]]",
      ]),
      "vault/notes/beside.png": images[0],
      "vault/media/root.png": images[1],
      "vault/up.png": images[2],
      "vault/deep/down/Pasted image.png": images[3],
    });
    const response = await service.get(PATH);
    const svg = await svgOf(response);
    for (const image of images) expect(svg).toContain(image.toString("base64"));
    expect(warningsOf(response)[0]).toMatch(/"lost.png" was left out. It was not found/);
  });

  test("are found in any letter case, embedded with their type, and left out if they are no images", async () => {
    const service = new Service();
    service.forge.push({
      "vault/notes/plan.excalidraw.md": obsidianDrawing(["[[Logo.PNG]]", "[[keys.png]]", "[[.env]]"]),
      "art/logo.png": greyPng(9),
      "keys.png": "password=1",
      ".env": "password=2",
    });
    const response = await service.get(`${PATH}?embed`);
    const { files } = readDocument(await svgOf(response), WORKER_LIMITS);
    const dataURL = `data:image/png;base64,${greyPng(9).toString("base64")}`;
    expect(Object.values(files)).toMatchObject([{ mimeType: "image/png", dataURL }]);
    expect(warningsOf(response).filter((warning) => warning.includes("It is no PNG"))).toHaveLength(2);
  });

  test("stay current when only an image changes, and stay when its server is down", async () => {
    const service = new Service();
    service.forge.push({ "vault/notes/plan.excalidraw.md": obsidianDrawing(["https://files.example.org/a.png"]) });
    for (const [served, shown] of [
      [greyPng(1), greyPng(1)],
      [greyPng(2), greyPng(2)],
      [undefined, greyPng(2)],
    ]) {
      service.sites["files.example.org/a.png"] = served;
      expect(await svgOf(service.get(PATH))).toContain(shown.toString("base64"));
      service.wait(601);
    }
  });

  test("cannot leave the repository, reach a private address or cost unbounded requests", async () => {
    const service = new Service();
    const many = Array.from({ length: 60 }, (_, index) => `https://files.example.org/${index}.png`);
    const links = [
      "[[../../../../other/repo/main/x.png]]",
      "[[a/../../../../x.png]]",
      "https://10.0.0.1/x.png",
      ...many,
    ];
    service.forge.push({ "vault/notes/plan.excalidraw.md": obsidianDrawing(links) });
    expect((await service.get(PATH)).status).toBe(200);
    const urls = service.fetches.map(({ url }) => url);
    expect(urls.filter((url) => url.includes("x.png"))).toEqual([]);
    expect(urls.length).toBeLessThan(40);
  });
});
