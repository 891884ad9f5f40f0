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
import { frame, rectangle, scene, text } from "../../support/elements.ts";
import { box, imagesIn, logo, note, siteWith } from "./support.ts";

const TOOLS = {
  remark(value, path, options) {
    const processor = unified().use(remarkParse).use(remarkPlugin, options).use(remarkRehype).use(rehypeStringify);
    return String(processor.processSync({ value, path }));
  },
  "markdown-it": (value, path, options) =>
    markdownIt({ html: true }).use(markdownItPlugin, options).render(value, { path }),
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

  test("the style comes before the first picture, and the dark one is hidden without it", () => {
    const html = setUp().html("# Title\n\n- Text\n- ![a](flow.excalidraw)");
    expect(html).toMatch(/^<h1>Title<.h1>\s*<style>[^<]+<.style>\s*<ul>/);
    expect(html).toMatch(/<li><img [^>]+-light"[^>]*><span class="excaledge-if-dark" hidden(="")?><img [^>]+><.span>/);
  });

  describe("zoom", () => {
    function linksIn(markdown, options) {
      const wide = JSON.stringify(scene([rectangle({ width: 900 }), text("Find me")]));
      const site = setUp({ "docs/wide.excalidraw": wide, "docs/flow.excalidraw": box() });
      const html = site.html(markdown, { output: { dir: site.path("out"), url: "/out" }, ...options });
      return [...html.matchAll(/<a href="(.out[^"]+)"/g)].map(([, url]) => readFileSync(site.path(url), "utf8"));
    }

    test.each(["![a](wide.excalidraw)", "![[wide.excalidraw|300]]", "[x](/x) ![a](wide.excalidraw?format=png)"])(
      "%s links to each theme's SVG, at full size and with real text",
      (markdown) => {
        const links = linksIn(markdown);
        expect(new Set(links).size).toBe(2);
        for (const svg of links) expect(svg).toMatch(/^<svg[^>]* width="920".*<text[^>]*>Find me/s);
      },
    );

    test("a PNG that covers a word links to a PNG", () => {
      const cover = rectangle({ x: -5, y: -5, width: 900, backgroundColor: "#000", fillStyle: "solid" });
      const site = setUp({ "docs/a.excalidraw": JSON.stringify(scene([text("Secret"), cover])) });
      const html = site.html("![a](a.excalidraw?format=png)", { output: { dir: site.path("out"), url: "/out" } });
      expect(html.match(/(?<=href="[^"]+)\.\w+(?=")/g)).toEqual([".png", ".png"]);
    });

    test("the full size of a transparent picture has a background", () => {
      expect(linksIn("![a](wide.excalidraw?dark&transparent)")).toEqual(linksIn("![a](wide.excalidraw?dark)"));
    });

    test.each([
      ["![a](flow.excalidraw)", {}],
      ["![a|300](flow.excalidraw)", {}],
      ["![a](wide.excalidraw)", { zoom: false }],
      ["[*![a](wide.excalidraw)*](/x)", {}],
      ['<a href="/x">![a](wide.excalidraw)</a>', {}],
      ['<a href="/x">![[wide.excalidraw]]</a>', {}],
      ['<a href="/x">\n\n![a](wide.excalidraw)\n\n</a>', {}],
    ])("%j with %j gets no link", (markdown, options) => {
      expect(linksIn(markdown, options)).toEqual([]);
    });
  });

  test("data URLs give one warning once they grow large, and are not linked to", () => {
    const site = setUp({ "docs/deck.excalidraw": DECK });
    expect(site.html("![a|900](deck.excalidraw)\n".repeat(40))).not.toContain("<a ");
    expect(site.warnings()).toEqual([expect.stringMatching(/2\d\d kB of pictures as data URLs. Set "output"/)]);
  });

  test("a drawing in an <img> gives a warning, unless it is in a comment or in code", () => {
    const site = setUp();
    const tag = '<img alt="a > b" src="flow.excalidraw">';
    site.html(`${tag}\n\nText ${tag} <img src="a.png"> \`${tag}\`\n\n<!-- ${tag} -->`);
    expect(site.warnings()).toEqual(
      [1, 3].map((line) => expect.stringContaining(`page.md:${line}: flow.excalidraw: A drawing`)),
    );
  });

  describe("in a vault", () => {
    const PLAN = JSON.stringify(
      scene([
        rectangle({ id: "a", groupIds: ["g"] }),
        rectangle({ id: "b", x: 200, groupIds: ["g"] }),
        frame({ id: "_f_", name: "Intro", x: 400, width: 150 }),
      ]),
    );
    const vault = () =>
      setUp({
        ".obsidian/app.json": "{}",
        "Art/My Plan.excalidraw": PLAN,
        "Art/Old/Flow.excalidraw": box(200),
        "Art/New/Flow.excalidraw.md": note(),
        "Art/Sketch 1.2.md": note(),
        "Art/_a_ b.excalidraw": box(),
        "Art/Note.md": "# A note",
        "logo.png": logo(9),
      });

    test.each([
      ["![[my plan.EXCALIDRAW]]", "570"],
      ["![[Old/Flow.excalidraw]]", "220"],
      ["![[new/flow.excalidraw]]", "60"],
      ["![[../Art/Old/Flow.excalidraw]]", "220"],
      ["![[Sketch 1.2]]", "60"],
      ["![[_a_ b.excalidraw]]", "120"],
      ["*![[My Plan.excalidraw|500]]*", "500"],
      ["![[Sketch 1.2\\|500x30]]", "30"],
      ["![[My Plan.excalidraw#^frame=Intro]]", "150"],
      ["![[My Plan.excalidraw#^frame=_f_|300]]", "300"],
      ["![[My Plan.excalidraw#^group=a]]", "320"],
      ["![[My Plan.excalidraw#^area=b]]", "120"],
      ["![[My Plan.excalidraw#^area=b,padding=0]]", "100"],
      ["![](my%20plan.excalidraw#^group=b)", "320"],
      ["![|300](Old/Flow.excalidraw)", "300"],
      ["![](Sketch%201.2.md)", "60"],
    ])("%s is %s pixels wide", (markdown, width) => {
      const site = vault();
      expect(site.images(markdown)).toMatchObject([{ width }, { width }]);
      expect(site.warnings()).toEqual([]);
    });

    test("an alias is the alt text, without its size, and the text around stays", () => {
      const html = vault().html("A ![[Sketch 1.2|The plan|50]] b ![[Note]] *c* ![Again|50](<Sketch 1.2.md>) d");
      expect(imagesIn(html).map(({ alt }) => alt)).toEqual(["The plan", "The plan", "Again", "Again"]);
      expect(html.replace(/<style.*style>|<.?(?:img|span)[^>]*>/g, "").trim()).toBe(
        "<p>A  b ![[Note]] <em>c</em>  d</p>",
      );
    });

    test.each([
      "![[Note]] ![[Gone]] ![[logo.png|50]] ![[a.pdf]] ![[#Heading]] ![[Flow.excalidraw.svg]] ![](Note.md)",
      "[[Flow.excalidraw]] \\![[Flow.excalidraw]] !\\[[Flow.excalidraw]] `![[Flow.excalidraw]]`",
      "```\n![[Flow.excalidraw]]\n```",
    ])("%j is left alone", (markdown) => {
      expect(vault().html(markdown).trim()).toBe(markdownIt().render(markdown).trim());
    });

    test("a missing drawing fails with its line until it is saved, and a missing part gives a warning", () => {
      const site = vault();
      expect(() => site.html("Text\n![[Late.excalidraw]]")).toThrow("page.md:2: Late.excalidraw: There is no file");
      site.write("Art/Late.excalidraw", box());
      expect(site.images("![[Late.excalidraw#^group=x]]")).toHaveLength(2);
      expect(site.warnings()).toEqual([expect.stringContaining('no part "^group=x"')]);
    });

    test("two parts of one drawing get a picture each", () => {
      const images = vault().images("![[My Plan.excalidraw#^group=a]] ![[My Plan.excalidraw#^area=b]]");
      expect(images.map(({ width }) => width)).toEqual(["320", "320", "120", "120"]);
    });

    test.each(["Plan | 2024", "Retry|0"])("the alt text %j holds no size", (alt) => {
      expect(vault().images(`![${alt}](../Art/Old/Flow.excalidraw)`)[0]).toMatchObject({ alt, width: "220" });
    });

    test("the site's root outranks the repository around it", () => {
      const site = setUp({ ".git/HEAD": "", "_site/Flow.excalidraw": box(), "docs/art/Flow.excalidraw": box(500) });
      site.write("private/Pay.excalidraw", box());
      const options = { root: site.path("docs") };
      expect(site.images("![[Flow.excalidraw]]", options)[0].width).toBe("520");
      expect(() => site.html("![[Pay.excalidraw]]", options)).toThrow("There is no file");
    });

    test("an embed does not leave it", () => {
      const site = setUp({ "docs/.obsidian/app.json": "{}", "secret.excalidraw": box() });
      symlinkSync(site.path("secret.excalidraw"), site.path("docs/link.excalidraw"));
      for (const name of ["../secret", "link"]) expect(() => site.html(`![[${name}.excalidraw]]`)).toThrow("outside");
      expect(() => site.html("![[secret.excalidraw]]")).toThrow("There is no file");
    });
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
