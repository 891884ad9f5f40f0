// What each generator is told. `npm run check:sites` runs the generators themselves.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import markdownIt from "markdown-it";
import remarkMdx from "remark-mdx";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { expect, test, vi } from "vitest";
import { findDrawingImage } from "../../../node/plugins/core/find.ts";
import { LoadedImages } from "../../../node/plugins/hosts/bundler.ts";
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

const nodesIn = (node, type) =>
  node.type === type ? [node] : (node.children ?? []).flatMap((each) => nodesIn(each, type));

test("Astro gets links to files, also from inside a component", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const tree = await transformed(site, "<Tabs>\n![a](flow.excalidraw)\n</Tabs>", { astro: {} });
  const pictures = nodesIn(tree, "image").map(({ url }) => readFileSync(resolve(site.path("docs"), url), "utf8"));
  expect(pictures).toEqual([expect.stringMatching(/^<svg/), expect.stringMatching(/^<svg/)]);
});

test("Astro gets an inline picture where it would garble the text", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box() });
  const [image] = nodesIn(await transformed(site, "![R&D](flow.excalidraw)", { astro: {} }), "image");
  expect(image).toMatchObject({ alt: "R&D", url: expect.stringMatching(/^data:/) });
});

const importsIn = (tree) => tree.children.flatMap(({ data }) => data?.estree?.body ?? []);
const loaderContext = () => ({ cacheable: vi.fn(), addDependency: vi.fn(), emitFile: vi.fn() });

test("Docusaurus gets images from a loader, which publishes them and names what they depend on", async () => {
  const site = siteWith({ "docs/a!.excalidraw.md": note(), "docs/logo.png": logo(9) });
  const tree = await transformed(site, '![a|900](a!.excalidraw.md "b")', { compilerName: "client" });
  const context = loaderContext();
  const module = {};
  const code = loadImage.call({ ...context, query: /\?[^!]+/.exec(importsIn(tree)[1].source.value)[0] });
  new Function("module", "__webpack_public_path__", code)(module, "/base/");
  const [src, href] = context.emitFile.mock.calls.map(([name]) => `/base/${name}`);
  const size = { width: 900, height: 900, loading: "lazy" };
  expect({ ...module.exports }).toEqual({ src, alt: "a", title: "b", className: "excaledge-dark", ...size });
  expect([module.exports.tag, module.exports.wrapper]).toEqual([
    "a",
    { href, className: "excaledge-if-dark", hidden: true },
  ]);
  expect(context.addDependency.mock.calls.flat()).toEqual(["docs/a!.excalidraw.md", "docs/logo.png"].map(site.path));
});

test("under webpack, the warning of large data URLs counts all drawings of a page", () => {
  const site = siteWith({ "flow.excalidraw": box() });
  const loaded = new LoadedImages("webpack");
  for (let line = 1; line <= 400; line++) {
    const mention = { page: site.path("page.mdx"), line, url: "flow.excalidraw" };
    loaded.add(findDrawingImage({ mention }, { cacheDir: site.cacheDir }), {});
  }
  for (const { value } of loaded.imports) loadImage.call({ ...loaderContext(), query: /\?[^!]+/.exec(value)[0] });
  expect(site.warnings()).toEqual([expect.stringContaining("as data URLs")]);
});

test("Turbopack gets each picture from the loader, and is refused where it cannot ask one", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box(), "node_modules/next/package.json": '{"version":"16.2.0"}' });
  const loaded = new LoadedImages("turbopack");
  const mention = { page: site.path("docs/page.mdx"), url: "flow.excalidraw" };
  const drawing = findDrawingImage(
    { mention },
    { cacheDir: site.cacheDir, output: { dir: site.path("out"), url: "/" } },
  );
  loaded.add(drawing, {});
  const context = loaderContext();
  const load = (code) => {
    const { turbopackLoaderOptions } = JSON.parse(/ with (.*);/.exec(code)[1]);
    return String(loadImage.call({ ...context, query: JSON.parse(turbopackLoaderOptions) }));
  };
  expect(load(load(loaded.imports[0].value))).toMatch(/^<svg/);
  expect(context.addDependency).toHaveBeenCalledWith(site.path("docs/flow.excalidraw"));

  site.write("old/node_modules/next/package.json", '{"version":"16.1.6"}');
  const inOldSite = { ...drawing, mention: { ...mention, page: site.path("old/page.mdx") } };
  expect(() => loaded.add(inOldSite, {})).toThrow(/page.mdx: flow.excalidraw: .*--webpack/);
});

test("an <img> in MDX gives a warning, and a picture in a <Link> gets no link of its own", async () => {
  const site = siteWith({ "docs/flow.excalidraw": box(900) });
  const tree = await transformed(site, '<img src="flow.excalidraw" />\n\n<Link>![a](flow.excalidraw)</Link>', {
    astro: {},
  });
  expect(nodesIn(tree, "image")).toHaveLength(2);
  expect(site.warnings()).toEqual([expect.stringContaining("page.mdx:1: flow.excalidraw: A drawing in an <img>")]);
  await transformed(site, "![a](flow.excalidraw)", { astro: {} });
  expect(site.warnings()[1]).toContain("not linked to their full size");
});

test("an embed is read from the source, which a typography plugin has not changed", async () => {
  const site = siteWith({ "Bob's.excalidraw": box(), ".obsidian/app.json": "{}" });
  const curl = () => (tree) => {
    for (const node of nodesIn(tree, "text")) node.value = node.value.replaceAll("'", "’");
  };
  const tree = await transformed(site, "It's ![[Bob's.excalidraw]].", {}, curl);
  expect(nodesIn(tree, "image")).toHaveLength(2);
  expect(nodesIn(tree, "text").map(({ value }) => value)).toEqual(["It’s ", "."]);
});

test.each([
  ["", "<script setup>"],
  ['<script lang="ts">\n</script>', '<script setup lang="ts">'],
  ['<script setup lang="ts">\n</script>', '<script setup lang="ts">'],
])("a VitePress page with the script %j imports the files that it links to", (script, tag) => {
  const site = siteWith({ "flow.excalidraw": box(900) });
  vi.stubGlobal("VITEPRESS_CONFIG", { srcDir: site.root });
  const md = markdownIt({ html: true }).use(markdownItPlugin, { cacheDir: site.cacheDir });
  const html = md.render(`${script}\n\n![a](flow.excalidraw)`, { path: site.path("page.md"), includes: [] });
  expect(html.match(/<script setup.*/g)).toEqual([tag]);
  expect(html).toMatch(/import excaledge1 from ".\/.cache\/flow-\w+.svg#full"/);
  expect(html).toContain('<a :href="excaledge1"');
});

test.each([
  ["/", "/excaledge/"],
  ["/docs/", "../../excaledge/"],
])("under the prefix %s, Eleventy serves pictures at %s", (pathPrefix, url) => {
  const site = siteWith({ "art/flow.excalidraw": box() });
  const html = markdownIt()
    .use(markdownItPlugin, { cacheDir: site.cacheDir })
    .render("![[Flow.excalidraw]]", {
      page: { inputPath: site.path("notes/page.md"), url: "/notes/page/" },
      eleventy: { directories: { input: site.root, output: site.path("_site") } },
      collections: { all: [{ template: { config: { pathPrefix } } }] },
    });
  const [{ src }] = imagesIn(html);
  expect(readFileSync(site.path(src.replace(url, "_site/excaledge/")), "utf8")).toMatch(/^<svg/);
});

test("Marp's images get one picture, before Marp reads its backgrounds", () => {
  const site = siteWith({ "flow.excalidraw": box() });
  const md = markdownIt();
  const marpitImage = { url: "flow.excalidraw" };
  let background = "";
  md.inline.ruler2.push("marpit_parse_image", ({ tokens }) => Object.assign(tokens[0], { meta: { marpitImage } }));
  md.core.ruler.after("inline", "marpit_apply_background_image", () => (background = marpitImage.url));
  md.use(markdownItPlugin, { root: site.root, cacheDir: site.cacheDir });
  const images = imagesIn(md.render("![bg](flow.excalidraw)"));
  expect(images).toMatchObject([{ src: background, picture: expect.stringMatching(/^<svg/) }]);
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
  const [node] = nodesIn(await transformed(site, "![a](flow.excalidraw)", {}, addAttributes), "image");
  expect(node.data.hProperties).toEqual({ width: 50, className: ["excaledge-light", "zoom"] });
});
