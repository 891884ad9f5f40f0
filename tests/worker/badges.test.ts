import { Buffer } from "node:buffer";
import { describe, expect, test } from "vitest";
import { drawing } from "./support/scenes.ts";
import { CAMO, Service, warningsOf } from "./support/service.ts";

const service = new Service();

async function badge(path, headers) {
  const response = await service.get(`/badge/${path}`, headers);
  const svg = await response.text();
  const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(svg).map(Number);
  const title = /<title>(.*?)<\/title>/s.exec(svg)[1];
  return { response, svg, width, height, title, error: response.headers.get("X-Error-Code") };
}

const paintsOf = (svg, kind) =>
  [...svg.matchAll(new RegExp(`${kind}="(#[0-9a-f]+)"`, "g"))].map(([, hex]) => full(hex));
const full = (hex) => (hex.length === 4 ? hex.replace(/\w/g, "$&$&") : hex);

function contrast(one, other) {
  const luminance = (hex) => {
    const [r, g, b] = [...Buffer.from(hex.slice(1), "hex")].map((byte) =>
      byte / 255 <= 0.04045 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  return Math.max(luminance(one), luminance(other)) / Math.min(luminance(one), luminance(other));
}

describe("the path", () => {
  test.each([
    ["build-passing-green", "build: passing"],
    ["build-passing-green.svg", "build: passing"],
    ["only_a_message-blue", "only a message"],
    ["-only_a_message-blue", "only a message"],
    ["only_a_label--blue", "only a label"],
    ["snake__case-pen--and--ink-blue", "snake_case: pen-and-ink"],
    ["a___b-c%20d-blue", "a_ b: c d"],
    ["offset---5-blue", "offset: -5"],
    ["grade-A---blue", "grade: A-"],
    ["version-1.2.3-rgba(0,0,0,0.5)", "version: 1.2.3"],
    ["CI/CD-a%2Fb%2Dc-blue", "CI/CD: a/b-c"],
    ["coverage-95%25-blue", "coverage: 95%"],
    ["gh-pages-blue", "gh: pages"],
    ["old-text-blue?label=new_one", "new_one: text"],
    ["old-text-blue?label=", "text"],
  ])("%s says %s", async (path, title) => {
    const found = await badge(path);
    expect([found.title, found.error, warningsOf(found.response)]).toEqual([title, null, []]);
  });
});

describe("size and format", () => {
  test.each([
    ["flat", 20],
    ["flat-square", 20],
    ["plastic", 18],
    ["for-the-badge", 28],
    ["social", 20],
  ])("%s is %i pixels high, whatever the script, and looks like no other style", async (style, height) => {
    for (const text of ["build", "构建", "مرحبا", "नमस्ते", "🎉👩‍💻", "ÅÇgjÿ"]) {
      const found = await badge(`${text}-${text}-blue?style=${style}`);
      expect([found.height, found.title, warningsOf(found.response)]).toEqual([height, `${text}: ${text}`, []]);
    }
    const isFlat = (await badge(`a-b-blue?style=${style}`)).svg === (await badge("a-b-blue")).svg;
    expect(isFlat).toBe(style === "flat");
  });

  test("the width follows the letters, not their number", async () => {
    expect((await badge("WWWWWW-blue")).width).toBeGreaterThan((await badge("iiiiii-blue")).width + 25);
  });

  test("scale, height and padding apply", async () => {
    const { width } = await badge("a-b-blue");
    expect(await badge("a-b-blue?scale=3")).toMatchObject({ width: 3 * width, height: 60 });
    expect(await badge("a-b-blue?height=40")).toMatchObject({ width: 2 * width, height: 40 });
    expect(await badge("a-b-blue?padding=5")).toMatchObject({ width: width + 10, height: 30 });
  });

  test("there is a background only on request", async () => {
    expect((await badge("a-b-blue")).svg).not.toContain("<rect");
    expect((await badge("a-b-blue?background=ffec99")).svg).toMatch(/<rect [^>]*fill="#ffec99"/);
  });

  test("PNG and PDF", async () => {
    const png = Buffer.from(await (await service.get("/badge/a-b-blue.png?scale=2")).arrayBuffer());
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(20)]).toEqual(["PNG", 40]);
    const pdf = Buffer.from(await (await service.get("/badge/a-b-blue.pdf")).arrayBuffer());
    expect(pdf.toString("latin1", 0, 5)).toBe("%PDF-");
  });

  test("an embedded badge is a drawing that renders again", async () => {
    for (const theme of ["light", "auto"]) {
      const { svg, width } = await badge(`a-b-blue?embed&theme=${theme}`);
      const again = await service.post("/render.svg?padding=0", svg);
      expect(again.headers.get("X-Render-Width")).toBe(String(width));
    }
  });
});

describe("colours", () => {
  const looks = async (path) => (await badge(path)).svg;

  test.each([
    ["a-b-brightgreen", "a-b-4b0"],
    ["a-b-green", "a-b-67ac09"],
    ["a-b-yellowgreen", "a-b-95991a"],
    ["a-b-yellow", "a-b-d8b800"],
    ["a-b-orange", "a-b-ea7233"],
    ["a-b-red", "a-b-dd4343"],
    ["a-b-blue", "a-b-%23007ec6"],
    ["a-b-gray", "a-b-555"],
    ["a-b-lightgray", "a-b-939393"],
    ["a-b-success", "a-b-brightgreen"],
    ["a-b-important", "a-b-orange"],
    ["a-b-critical", "a-b-red"],
    ["a-b-informational", "a-b-blue"],
    ["a-b-inactive", "a-b-lightgrey"],
    ["a-b-rebeccapurple", "a-b-rgb(102,51,153)"],
    ["a-b-red?color=blue", "a-b-blue"],
    ["a-b-red?colorB=blue&colorA=pink", "a-b-blue?labelColor=pink"],
    ["a-b-red?colorB=pink&color=blue", "a-b-blue"],
  ])("%s looks like %s", async (path, same) => {
    expect(await looks(path)).toBe(await looks(same));
    expect(await looks(path)).not.toBe(await looks("a-b-123456"));
  });

  test.each(["light", "dark"])("the %s theme keeps the colours that were asked for", async (theme) => {
    const fills = paintsOf(await looks(`a-b-663399?labelColor=ffc0cb&theme=${theme}`), "fill");
    expect(fills).toEqual(expect.arrayContaining(["#663399", "#ffc0cb"]));
  });

  test.each(["light", "dark"])("in the %s theme, text can be read on every fill and its hatching", async (theme) => {
    const steps = ["0", "5", "8", "b", "f"];
    const grid = steps.flatMap((r) => steps.flatMap((g) => steps.map((b) => r + g + b)));
    for (const color of [...grid, "777", "00000080", "ffffff20", "red", "blue", "green", "orange"]) {
      const svg = await looks(`text-${color}?theme=${theme}`);
      const [[fill, ink], [hatch, outline]] = [paintsOf(svg, "fill"), paintsOf(svg, "stroke")];
      expect(Math.min(contrast(ink, fill), contrast(ink, hatch)), color).toBeGreaterThanOrEqual(4.5);
      for (const page of theme === "light" ? ["#ffffff", "#0d1117"] : ["#0d1117"]) {
        expect(contrast(outline, page), `${color} on ${page}`).toBeGreaterThan(2.3);
      }
    }
  });

  test("theme=auto holds the light and the dark badge, in an SVG only", async () => {
    const [light, dark] = [await looks("a-b-blue"), await looks("a-b-blue?dark")];
    const auto = await badge("a-b-blue?theme=auto");
    expect(light).not.toBe(dark);
    expect(auto).toMatchObject({ title: "a: b", height: 20 });
    expect(auto.svg).toContain(`<g class="badge-light">${light}</g><g class="badge-dark">${dark}</g>`);
    expect(warningsOf(await service.get("/badge/a-b-blue.png?theme=auto")).join()).toContain("Only an SVG");
  });
});

describe("what cannot be honoured", () => {
  test.each([
    ["a-b-bleu", "a-b-brightgreen", '"bleu" is not a colour'],
    ["a-b-constructor", "a-b-brightgreen", '"constructor" is not a colour'],
    ["a-b-blue?color=bleu", "a-b-blue", '"bleu" is not a colour'],
    ["a-b-blue?labelColor=bleu", "a-b-blue", '"bleu" is not a colour'],
    ["a-b-blue?style=toString", "a-b-blue", 'style "toString"'],
    ["a-b-blue?logo=github", "a-b-blue", '"logo" is not supported'],
    ["a-b-blue?text=font", "a-b-blue", "always outlines"],
    ["a%00%E2%80%AE-b-blue", "a-b-blue", "Control characters"],
  ])("%s is drawn as %s, with a warning", async (path, same, warning) => {
    const [plain, found] = [await badge(same), await badge(path)];
    expect(found.svg).toBe(plain.svg);
    expect(warningsOf(found.response)).toEqual([expect.stringContaining(warning)]);
  });

  test("long text is cut between characters", async () => {
    const long = await badge(`a-${"x".repeat(5000)}-blue`);
    expect(long.title).toBe(`a: ${"x".repeat(119)}…`);
    expect(warningsOf(long.response)).toEqual(["The message is cut to 120 characters."]);
    expect((await badge(`${"👩‍💻".repeat(100)}-blue`)).title).toMatch(/^(👩‍💻)+…$/u);
    expect(await badge(`a${"%CC%81".repeat(1000)}-blue`)).toMatchObject({ title: "…", height: 20 });
    expect(await badge("two%0Alines-blue")).toMatchObject({ title: "two lines", height: 20 });
  });

  test.each(["", "?theme=auto", "?scale=x"])("markup stays text%s", async (query) => {
    const hostile = encodeURIComponent('</title><script>alert("&")</script>');
    const { svg, title } = await badge(`a-b-blue${query || "?"}&label=${hostile}`);
    expect(title).toContain("&lt;/title&gt;&lt;script&gt;");
    expect(svg).not.toMatch(/<script|<text|@font-face/);
  });
});

describe("caching", () => {
  test("a badge is drawn once, and the same everywhere", async () => {
    const [first, second] = [await badge("once-only-blue"), await badge("once-only-007ec6.svg?v=2&cacheSeconds=5")];
    expect([first, second].map(({ response }) => response.headers.get("X-Cache"))).toEqual(["MISS", "HIT"]);
    expect(second.response.headers.get("Cache-Control")).toBe("public, max-age=31536000, immutable");
    expect(await (await new Service().get("/badge/once-only-blue")).text()).toBe(first.svg);
    const headers = { "If-None-Match": first.response.headers.get("ETag") };
    expect((await service.get("/badge/once-only-blue", headers)).status).toBe(304);
  });

  test("past the rate limit, only what is cached is served, and no words of the request are drawn", async () => {
    const limiter = { success: true, limit: async () => ({ success: limiter.success }) };
    const limited = new Service({ RENDER_LIMITER: limiter });
    limited.forge.push({ "a.excalidraw": drawing("a") });
    await limited.get("/badge/a-b-blue");
    limiter.success = false;
    expect((await limited.get("/badge/a-b-blue")).headers.get("X-Cache")).toBe("HIT");
    for (const path of ["a-c-blue", "no_dash", "gh/acme/app/a.excalidraw"]) {
      const response = await limited.get(`/badge/${path}?label=mine`);
      expect([response.status, response.headers.get("Retry-After")]).toEqual([200, "60"]);
      expect(await response.text()).toMatch(/<title>(badge|diagram): Too many/);
    }
  });
});

describe("errors", () => {
  test.each([
    ["", "bad-request", "/badge/label-message-color"],
    ["nothing", "bad-request", "/badge/label-message-color"],
    ["my-cool-app-blue", "bad-request", "write a dash in the text as --"],
    ["-blue", "bad-request", "needs a label or a message"],
    ["100%-b-blue", "bad-request", "percent-escape"],
    ["a-b-blue.gif", "bad-option", ".svg, .png or .pdf"],
    ["a-b-blue?scale=big", "bad-option", "scale"],
    ["a-b-blue?theme=pink", "bad-option", "light, dark, auto or saved"],
  ])("%s is a badge with status 200 that names the cause", async (path, code, cause) => {
    for (const headers of [{}, CAMO]) {
      const { response, error, title, height } = await badge(path, headers);
      expect([response.status, response.headers.get("Cache-Control"), error]).toEqual([200, "no-store", code]);
      expect(title).toContain(cause);
      expect(height).toBe(20);
    }
  });

  test("an error keeps the style, a modest size and the format", async () => {
    expect((await badge("nothing?style=for-the-badge&scale=2")).height).toBe(56);
    expect((await badge("nothing?scale=100")).height).toBe(20);
    expect((await service.get("/badge/nothing.png")).headers.get("Content-Type")).toBe("image/png");
  });
});

test("Shields' older /static/v1 gives the same badge, and its errors are badges", async () => {
  const service = new Service();
  const bytesAt = async (path) => new Uint8Array(await (await service.get(path)).arrayBuffer());
  expect(await bytesAt("/static/v1?label=a-b&message=c_d&color=blue")).toEqual(await bytesAt("/badge/a--b-c__d-blue"));
  expect(await bytesAt("/static/v1.png?message=ok")).toEqual(await bytesAt("/badge/ok-lightgrey.png"));
  const { status, headers } = await service.get("/static/v1");
  expect([status, headers.get("X-Error-Code")]).toEqual([200, "bad-request"]);
});
