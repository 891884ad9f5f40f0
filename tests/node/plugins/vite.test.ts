import { readFileSync, symlinkSync } from "node:fs";
import { build, createLogger, createServer } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import excaledge from "../../../node/plugins/vite.ts";
import { box, logo, note, siteWith } from "./support.ts";

function configFor(site, settings = {}) {
  const plugins = [excaledge({ cacheDir: site.cacheDir })];
  return { root: site.root, configFile: false, logLevel: "silent", plugins, ...settings };
}

/** The exports of the site's `main.js`, as built. */
async function built(site, settings) {
  const options = { input: site.path("main.js"), preserveEntrySignatures: "strict" };
  const { output } = await build({
    ...configFor(site, settings),
    base: "/base/",
    build: { assetsInlineLimit: 0, rolldownOptions: options },
  });
  return import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
}

test("an import gives the URL of a published picture, with the link's options", async () => {
  const site = siteWith({
    "art/my flow.excalidraw": box(),
    "main.js": `export { default as url, width, height } from "@/my flow.excalidraw?padding=5";
      export { default as pdf } from "./art/my flow.excalidraw?format=pdf&excaledge";
      export { default as raw } from "./art/my flow.excalidraw?raw";`,
  });
  const { url, pdf, ...others } = await built(site, { resolve: { alias: { "@": site.path("art") } } });
  const published = (path) => readFileSync(site.path(path.replace("/base", "dist")), "utf8");
  expect(others).toEqual({ width: 110, height: 70, raw: box() });
  expect(published(url)).toMatch(/^<svg [^>]*width="110"/);
  expect(published(pdf)).toMatch(/^%PDF/);
});

test.each([
  ["./cut.excalidraw", "The JSON is not valid"],
  ["./gone.excalidraw", "There is no file"],
])("%s fails the build with the importer, the line and the cause", async (link, cause) => {
  const site = siteWith({ "cut.excalidraw": box().slice(0, 60), "main.js": `\nexport { default } from "${link}";` });
  await expect(built(site)).rejects.toThrow(`main.js:2: ${link}: ${cause}`);
});

test("warnings go to Vite's log", async () => {
  const site = siteWith({ "a.excalidraw.md": note(), "main.js": 'export { default } from "./a.excalidraw";' });
  const customLogger = { ...createLogger("silent"), warn: vi.fn() };
  await built(site, { customLogger, logLevel: "warn" });
  expect(customLogger.warn.mock.calls.join()).toMatch(/main.js:1: .*logo.png.*not found/);
});

test("a dev server reloads the module when the drawing or a linked file changes", async () => {
  const main = 'export { default as url, width } from "./a.excalidraw.md";';
  const site = siteWith({ "a.excalidraw.md": note(), "logo.png": logo(0), "main.js": main });
  const server = await createServer(configFor(site, { server: { middlewareMode: true, ws: false } }));
  onTestFinished(() => server.close());
  const afterSaving = async (file, content) => {
    const before = await server.ssrLoadModule("/main.js");
    return vi.waitUntil(async () => {
      site.write(file, content);
      const after = await server.ssrLoadModule("/main.js");
      return after.url !== before.url && after;
    }, 30_000);
  };
  expect((await afterSaving("logo.png", logo(255))).width).toBe(60);
  expect((await afterSaving("a.excalidraw.md", note().replace('"width":40', '"width":50'))).width).toBe(70);
});

describe("a dev server keeps to server.fs", () => {
  async function serving(files, fs = {}) {
    const site = siteWith({ ".git/config": "", "app/package.json": "{}", ...files });
    const server = await createServer({
      ...configFor(site),
      root: site.path("app"),
      server: { host: "127.0.0.1", port: 0, ws: false, fs: { allow: [site.path("app")], ...fs } },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const get = async (path) => {
      const response = await fetch(new URL(path, server.resolvedUrls.local[0]));
      return { ok: response.ok, text: await response.text() };
    };
    return { ...site, get };
  }
  const served = { ok: true, text: expect.stringContaining("width") };
  const refused = { ok: false, text: expect.stringContaining("server.fs") };

  test("for what a browser asks for", async () => {
    const site = await serving(
      {
        ...{ "app/open.excalidraw": box(), "app/private/a.excalidraw": box(), "app/.env": "KEY=1" },
        ...{ "out.excalidraw": box(), "notes.txt": "{ secret", "app/note.excalidraw.md": note(), "logo.png": logo(9) },
      },
      { deny: [".env", "**/private/**"] },
    );
    symlinkSync(site.path("out.excalidraw"), site.path("app/link.excalidraw"));
    expect(await site.get("/open.excalidraw?import")).toEqual(served);
    for (const path of [
      `/@fs${site.path("out.excalidraw")}?import`,
      `/@fs${site.path("gone.excalidraw")}?import`,
      `/@fs${site.path("notes.txt")}?import&excaledge`,
      `/@id/${site.path("out.excalidraw")}?import`,
      "/link.excalidraw?import",
      "/private/a.excalidraw?import",
      "/.env?import&excaledge",
      "/note.excalidraw.md?import",
    ]) {
      expect(await site.get(path), path).toEqual(refused);
    }
  });

  test.each([
    [[], served],
    [["out.*"], refused],
  ])("for what a module imports, with deny %j", async (deny, answer) => {
    const site = await serving({ "app/main.js": 'import "../out.excalidraw";', "out.excalidraw": box() }, { deny });
    const [module] = /\/@id\/[^"]+/.exec((await site.get("/main.js")).text);
    expect(await site.get(module)).toEqual(answer);
  });
});
