// What each generator is told. `npm run check:sites` runs the generators themselves.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import markdownIt from "markdown-it";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test, vi } from "vitest";
import loadImage from "../../../node/plugins/hosts/webpack-loader.ts";
import markdownItPlugin from "../../../node/plugins/markdown-it.ts";
import remarkPlugin from "../../../node/plugins/remark.ts";
import { box, imagesIn, logo, note, siteWith } from "./support.ts";

function transformed(site, value, data, prepare = () => {}) {
  const processor = unified()
    .use(remarkParse)
    .use(remarkMdx)
    .use(prepare)
    .use(remarkPlugin, { cacheDir: site.cacheDir });
  return processor.run(processor.parse(value), { value, path: site.path("docs/page.mdx"), data });
}

test("Astro gets links to files, also from inside a component", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const [tabs] = (await transformed(site, "<Tabs>\n![a](flow.excalidraw)\n</Tabs>", { astro: {} })).children;
  const pictures = tabs.children[0].children.map(({ url }) => readFileSync(resolve(site.path("docs"), url), "utf8"));
  expect(pictures).toEqual([expect.stringMatching(/^<svg/), expect.stringMatching(/^<svg/)]);
});

test("Astro gets an inline picture where it would garble the text", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const [image] = (await transformed(site, "![R&D](flow.excalidraw)", { astro: {} })).children[0].children;
  expect(image).toMatchObject({ alt: "R&D", url: expect.stringMatching(/^data:/) });
});

test("Docusaurus gets images from a loader, which publishes them and names what they depend on", async () => {
  const site = siteWith({ "docs/a!.excalidraw.md": note(), "docs/logo.png": logo(9) });
  const [paragraph] = (await transformed(site, '![a](a!.excalidraw.md "b")', { compilerName: "client" })).children;
  const [{ argument }] = paragraph.children[1].attributes[0].data.estree.body[0].expression.properties;
  const context = { cacheable: vi.fn(), addDependency: vi.fn(), emitFile: vi.fn() };
  const module = {};
  const code = loadImage.call({ ...context, query: /\?[^!]+/.exec(argument.arguments[0].value)[0] });
  new Function("module", "__webpack_public_path__", code)(module, "/base/");
  const src = `/base/${context.emitFile.mock.lastCall[0]}`;
  expect(module.exports).toMatchObject({ src, alt: "a", title: "b", className: "excaledge-dark", width: 60 });
  expect(context.addDependency.mock.calls.flat()).toEqual(["docs/a!.excalidraw.md", "docs/logo.png"].map(site.path));
});

test("a drawing that Docusaurus got to first is an error that names the setting", async () => {
  const taken = (file) =>
    transformed(siteWith({}), `<img alt="a" src={require("!url-loader?x!./${file}").default} />`, {
      compilerName: "client",
    });
  await expect(taken("flow.excalidraw?dark")).rejects.toThrow(
    /page.mdx: .\/flow.excalidraw.*beforeDefaultRemarkPlugins/,
  );
  await expect(taken("photo.png")).resolves.toMatchObject({ type: "root" });
});

test("VitePress gets links to files, their sources, and a style that only its toggle rules", () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  vi.stubGlobal("VITEPRESS_CONFIG", { srcDir: site.path("docs") });
  const md = markdownIt().use(markdownItPlugin, { cacheDir: site.cacheDir });
  const env = { path: site.path("docs/rewritten/page.md"), realPath: site.path("docs/page.md"), includes: [] };
  const html = md.render("![a](/flow.excalidraw)", env);
  expect(readFileSync(resolve(site.path("docs"), imagesIn(html)[0].src), "utf8")).toMatch(/^<svg/);
  expect(env.includes).toEqual([site.path("docs/flow.excalidraw")]);
  expect(html).not.toContain("prefers-color-scheme");

  expect(imagesIn(md.render("![a](flow.excalidraw)", { path: env.realPath }))[0].picture).toMatch(/^<svg/);
  expect(imagesIn(md.render("![a](flow.excalidraw)"))).toMatchObject([{ src: "flow.excalidraw" }]);
  expect(site.warnings()).toEqual([expect.stringContaining("does not say which page")]);
});

test("Eleventy's page is found, and so is the line of a table's cell", () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const md = markdownIt().use(markdownItPlugin, { cacheDir: site.cacheDir });
  const table = "| a |\n|---|\n| ![](flow.excalidraw) |\n| ![](gone.excalidraw) |";
  expect(() => md.render(table, { page: { inputPath: site.path("docs/page.md") } })).toThrow("docs/page.md:4: gone");
});

test("a size and a class from another plugin are kept", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const md = markdownIt();
  md.core.ruler.push("attributes", ({ tokens }) =>
    tokens[1].children[0].attrs.push(["width", "50"], ["class", "zoom"]),
  );
  md.use(markdownItPlugin, { root: site.path("docs"), cacheDir: site.cacheDir });
  const [image] = imagesIn(md.render("![a](flow.excalidraw)"));
  expect([image.width, image.height, image.class]).toEqual(["50", undefined, "zoom excaledge-light"]);

  const addAttributes = () => (tree) => {
    tree.children[0].children[0].data = { hProperties: { width: 50, className: "zoom" } };
  };
  const [node] = (await transformed(site, "![a](flow.excalidraw)", {}, addAttributes)).children[0].children;
  expect(node.data.hProperties).toEqual({ width: 50, className: ["excaledge-light", "zoom"] });
});
