// What the remark and the markdown-it plugin have in common.
import {
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { render } from "excaledge";
import markdownIt from "markdown-it";
import rehypeStringify from "rehype-stringify";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { describe, expect, test, vi } from "vitest";
import markdownItPlugin from "../../../node/plugins/markdown-it.ts";
import remarkPlugin from "../../../node/plugins/remark.ts";
import { frame, scene, text } from "../../support/elements.ts";
import { box, imagesIn, logo, note, siteWith } from "./support.ts";

const TOOLS = {
  remark(value, path, options) {
    const processor = unified().use(remarkParse).use(remarkPlugin, options).use(remarkRehype).use(rehypeStringify);
    return String(processor.processSync({ value, path }));
  },
  "markdown-it": (value, path, options) => markdownIt().use(markdownItPlugin, options).render(value, { path }),
};
const DECK = JSON.stringify(
  scene([frame({ name: "Intro 1" }), text("Fish & <chips>", { frameId: "frame" }), text("Elsewhere", { y: 400 })]),
);

describe.each(Object.entries(TOOLS))("%s", (_, toHtml) => {
  function setUp(files = { "docs/flow.excalidraw": box() }) {
    const site = siteWith(files);
    const html = (markdown, options = {}) =>
      toHtml(markdown, site.path("docs/page.md"), { root: site.root, cacheDir: site.cacheDir, ...options });
    return { ...site, html, images: (...given) => imagesIn(html(...given)) };
  }

  test("a drawing becomes a light and a dark picture with outlined text, and one style", async () => {
    const html = setUp({ "docs/deck.excalidraw": DECK }).html("![a](deck.excalidraw)\n\n> [![b](deck.excalidraw)](/x)");
    const expected = [];
    for (const theme of ["light", "dark"]) {
      const { body, width, height } = await render(DECK, { format: "svg", text: "outlines", theme });
      const picture = Buffer.from(body).toString();
      expected.push({ class: `excaledge-${theme}`, width: `${width}`, height: `${height}`, picture });
    }
    expect(imagesIn(html)).toMatchObject([...expected, ...expected]);
    expect(html.match(/<style>[^<>"'&]+<\/style>/g)).toHaveLength(1);
  });

  test("alt text and titles are kept, as text", () => {
    const site = setUp();
    const [image] = site.images(String.raw`![A "b" 1 < 2 & *c*](flow.excalidraw "\" onload=\"x")`);
    expect(image).toMatchObject({ alt: 'A "b" 1 < 2 & c', title: '" onload="x' });
    expect(image).not.toHaveProperty("onload");
  });

  test.each(["svg", "png"])("without alt text, a %s is described by what it shows", (format) => {
    const site = setUp({ "docs/deck.excalidraw": DECK });
    const [{ alt }] = site.images(`![](deck.excalidraw?frame=Intro+1&format=${format})`);
    expect(alt).toContain("Fish & <chips>");
    expect(alt).not.toContain("Elsewhere");
  });

  test.each([
    ["![a][ref]\n\n[REF]: ./flow.excalidraw", "docs/flow.excalidraw"],
    ["![a](my%20fl%C3%B6w%23.excalidraw)", "docs/my flöw#.excalidraw"],
    ["![a](<100% 図.excalidraw>)", "docs/100% 図.excalidraw"],
    ["![a](../flow.excalidraw.json)", "flow.excalidraw.json"],
    ["![a](flow.excalidraw)", "docs/flow.excalidraw.md"],
    ["![a](/art/flow.excalidraw)", "public/art/flow.excalidraw"],
    ["![a](@site/art/flow.excalidraw)", "art/flow.excalidraw"],
    ["![a](plain.json?excaledge)", "docs/plain.json"],
  ])("%j finds %s", (markdown, file) => {
    expect(setUp({ [file]: box(123) }).images(markdown)[0]).toMatchObject({ alt: "a", width: "143" });
  });

  test.each([
    "photo.png",
    "flow.excalidraw.svg",
    "flow.excalidraw.png?v=2",
    "https://pictures.invalid/flow.excalidraw.svg?frame=Intro",
  ])("%s is left alone", (src) => {
    const site = setUp();
    expect(site.html(`![a](${src})`).trim()).toBe(`<p><img src="${src}" alt="a"></p>`);
    expect(site.warnings()).toEqual([]);
  });

  test("an exported picture is rendered again when its link has options", async () => {
    const { body } = await render(box(), { embed: true });
    const images = setUp({ "docs/a.excalidraw.png": body }).images("![a](a.excalidraw.png?theme=auto)");
    expect(images.map(({ picture }) => picture.slice(0, 4))).toEqual(["<svg", "<svg"]);
  });

  test("a drawing on the web is left alone, with a warning", () => {
    const site = setUp();
    const src = "https://pictures.invalid/flow.excalidraw";
    expect(site.images(`![a](${src})`)).toMatchObject([{ src }]);
    expect(site.warnings()).toEqual([expect.stringMatching(/page.md:1: https:.*nothing is fetched/)]);
  });

  test.each([
    ["?padding=0", { padding: 5, scale: 2 }, ["200", "200"]],
    ["?dark", {}, ["120"]],
    ["?dark=false&images=keep", {}, ["120", "120"]],
    ["?dark", { theme: "light" }, ["120"]],
    ["", { theme: "light" }, ["120"]],
    ["?theme=auto", { dark: true }, ["120", "120"]],
    ["?format=png&width=60", {}, ["60", "60"]],
    ["?background=#ffec99&padding=1", {}, ["102", "102"]],
  ])("the link's %j over the site's %j", (query, options, widths) => {
    const site = setUp();
    expect(site.images(`![a](flow.excalidraw${query})`, options).map(({ width }) => width)).toEqual(widths);
    expect(site.warnings()).toEqual([]);
  });

  test("Obsidian's link to a frame shows the frame, and other fragments give a warning", () => {
    const site = setUp({ "docs/deck.excalidraw": DECK });
    expect(site.images("![a](deck.excalidraw#^frame=frame)")[0].height).toBe("100");
    site.html("![a](deck.excalidraw#Intro)");
    expect(site.warnings()).toEqual([expect.stringContaining('"#Intro" is ignored')]);
  });

  test("a file's front matter supplies the options that the author did not give", () => {
    const site = setUp({ "docs/a.excalidraw.md": note("excalidraw-export-padding: 30\n"), "docs/logo.png": logo(9) });
    const widths = ["", "?padding=10"].map((query) => site.images(`![a](a.excalidraw.md${query})`)[0].width);
    expect(widths).toEqual(["100", "60"]);
  });

  test.each([
    ["gone.excalidraw", "There is no file"],
    ["cut.excalidraw", "The JSON is not valid"],
    ["flow.excalidraw?frame=Outro", '"Outro"'],
    ["flow.excalidraw?fram=Intro", 'There is no option "fram"'],
    ["flow.excalidraw?scale=big", '"scale" takes a number'],
    ["flow.excalidraw?format=pdf", "A PDF cannot be an image"],
  ])("%s fails with the page, the line and the cause", (url, cause) => {
    const body = `# Title\n\nSome\ntext ![a](${url})\n`;
    const files = { "docs/flow.excalidraw": box(), "docs/cut.excalidraw": box().slice(0, 60) };
    // Generators take the front matter off before they parse.
    const site = setUp({ ...files, "docs/page.md": `---\ntitle: Page\n---\n${body}` });
    expect(() => site.html(body)).toThrow(`docs/page.md:7: ${url}: `);
    expect(() => site.html(body)).toThrow(cause);
  });

  test("a picture is kept until its drawing or a linked file changes, and its warnings with it", () => {
    const site = setUp({ "docs/a.excalidraw.md": note(), ".obsidian/app.json": "{}" });
    const picture = () => site.images("![a](a.excalidraw.md)")[0].picture;
    const placeholder = picture();
    const stored = readdirSync(site.cacheDir).filter((name) => name.endsWith(".svg"));
    for (const name of stored) writeFileSync(join(site.cacheDir, name), "stored");
    site.write("docs/a.excalidraw.md", note());
    expect(picture()).toBe("stored");
    expect(site.warnings().filter((warning) => /page.md:1: .*logo.png.*not found/.test(warning))).toHaveLength(2);

    for (const name of stored) rmSync(join(site.cacheDir, name));
    const pictures = [picture()];
    expect(pictures).toEqual([placeholder]);
    for (const [file, content] of [
      ["files/logo.png", logo(10)],
      ["files/logo.png", logo(200)],
      ["docs/logo.png", logo(100)],
      ["docs/a.excalidraw.md", note().replace('"width":40', '"width":50')],
    ]) {
      site.write(file, content);
      pictures.push(picture());
    }
    expect(new Set(pictures).size).toBe(5);
  });

  test("with `output`, pictures are files", () => {
    const site = setUp();
    const [inline] = site.images("![a](flow.excalidraw)");
    const [{ src, loading }] = site.images("![a](flow.excalidraw)", { output: { dir: site.path("out"), url: "/art" } });
    expect([src, loading]).toEqual([expect.stringMatching(/^\/art\/flow-\w+\.svg$/), "lazy"]);
    expect(readFileSync(site.path(src.replace("/art", "out")), "utf8")).toBe(inline.picture);
  });

  test("in `output` and the cache, a cut file is mended and a link is not followed", () => {
    const site = setUp({ "docs/flow.excalidraw": box(), secret: "secret" });
    const publish = () => site.images("![a](flow.excalidraw)", { output: { dir: site.path("out"), url: "/" } });
    const [light, dark] = publish().map(({ src }) => src.slice(1));
    const contents = () => [light, dark].map((name) => readFileSync(site.path(`out/${name}`), "utf8"));
    const pictures = contents();
    site.write(`out/${light}`, "<svg");
    for (const [link, target] of [
      [site.path(`out/${dark}`), "elsewhere"],
      [join(site.cacheDir, dark), "secret"],
    ]) {
      rmSync(link);
      symlinkSync(site.path(target), link);
    }
    publish();
    expect(contents()).toEqual(pictures);
    expect(readdirSync(site.root)).not.toContain("elsewhere");
  });

  test("`darkSelector` takes the place of the system's theme", () => {
    const html = setUp().html("![a](flow.excalidraw)", { darkSelector: "body.night" });
    expect(html).toContain("body.night");
    expect(html).not.toContain("prefers-color-scheme");
  });

  test("text without a path finds drawings from `root`", () => {
    const { root, cacheDir } = siteWith({ "a.excalidraw": box() });
    expect(imagesIn(toHtml("![a](a.excalidraw)", undefined, { root, cacheDir }))).toHaveLength(2);
    expect(() => toHtml("\n![a](b.excalidraw)", undefined, { root, cacheDir })).toThrow("Markdown:2: b.excalidraw");
  });

  test("under a dev server, mending a drawing has its page built again", async () => {
    const site = setUp({ "docs/page.md": "", "docs/flow.excalidraw": "{" });
    vi.stubEnv("NODE_ENV", "development");
    utimesSync(site.path("docs/page.md"), 0, 0);
    expect(() => site.html("![a](flow.excalidraw)")).toThrow("JSON");
    await vi.waitUntil(() => {
      site.write("saved", box());
      renameSync(site.path("saved"), site.path("docs/flow.excalidraw"));
      return statSync(site.path("docs/page.md")).mtimeMs > 0;
    }, 30_000);
    expect(site.images("![a](flow.excalidraw)")).toHaveLength(2);
  });
});
