import { readFileSync } from "node:fs";
import { build, createLogger, createServer } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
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
