import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { dataUrl, decode, decodeWithPngjs, difference, fixture, pixelAt, png, svg } from "./support.ts";

const RED = [255, 0, 0, 255];
const CLEAR = [0, 0, 0, 0];
const square = (attributes = 'fill="red"') => `<rect width="40" height="40" ${attributes}/>`;
const fontFile = (path) => readFileSync(new URL(`../../../node_modules/${path}`, import.meta.url));

function inkOf({ pixels, width }) {
  const columns = [...pixels].flatMap((value, at) => (at % 4 === 3 && value > 127 ? (at >> 2) % width : []));
  return { left: Math.min(...columns), right: Math.max(...columns), count: columns.length };
}

test("it is stretched to the wanted size, and not premultiplied", async () => {
  const markup = svg('<rect width="5" height="10" fill="red" opacity=".2"/>', 'viewBox="0 0 10 10"');
  const bitmap = await decode(markup, { wanted: { width: 200, height: 20 } });
  expect([bitmap.width, bitmap.height, pixelAt(bitmap, 99, 19), pixelAt(bitmap, 100, 0)]).toEqual([
    200,
    20,
    [255, 0, 0, 51],
    CLEAR,
  ]);
});

test("margins from a view box of other proportions stretch with it", async () => {
  const markup = svg('<rect width="100%" height="100%" fill="red"/>', 'width="20" height="10" viewBox="0 0 5 5"');
  expect(inkOf(await decode(markup, { wanted: { width: 40, height: 40 } }))).toEqual({
    left: 10,
    right: 29,
    count: 800,
  });
});

test.each([
  ["a background", svg("", 'width="40" height="40" style="background-color:red"')],
  ["variables", svg(`<style>:root{--a:red;--b:var(--a)}</style>${square('style="fill:var(--b, blue)"')}`)],
  ["light-dark()", svg(square('style="fill:light-dark(rgb(255, 0, 0), blue)"'))],
  [
    "a dark media query",
    svg(`<style>rect{fill:red !important}@media (prefers-color-scheme: dark){rect{fill:blue}}</style>${square("")}`),
  ],
  ["a layer far off the canvas", svg(`<g opacity=".5">${square('x="9000"').repeat(2)}</g>${square()}`)],
])("%s gives what a browser shows", async (_, markup) => {
  expect(pixelAt(await decode(markup), 20, 20)).toEqual(RED);
});

describe("text", () => {
  const line = (text, style = "", sheet = "") =>
    decode(
      svg(
        `<style>${sheet}</style><text y="30" style="font-size:20px;${style}">${text}</text>`,
        'width="200" height="40"',
      ),
    );

  test("is set in a sans or a monospaced font", async () => {
    expect(inkOf(await line("iiiiiiiiii", "font-family:Unknown")).right).toBeCloseTo(43, -0.6);
    expect(inkOf(await line("iiiiiiiiii", "font:20px 'Courier New', monospace")).right).toBeCloseTo(115, -0.6);
  });

  test("falls back for other scripts, rather than to boxes", async () => {
    expect(inkOf(await line("龍")).count).toBeGreaterThan(2 * inkOf(await line("一")).count);
  });

  test.each(["woff", "woff2"])("uses an embedded %s font", async (format) => {
    const font = dataUrl(fontFile(`@fontsource/noto-sans/files/noto-sans-latin-900-normal.${format}`));
    const heavy = await line("iiii", "font-family:Own", `@font-face{font-family:"Own";src:url(${font})}`);
    expect(inkOf(heavy).count).toBeGreaterThan(1.5 * inkOf(await line("iiii")).count);
    expect(heavy.warnings).toEqual([]);
  });

  test("outlives a damaged font, with a warning", async () => {
    const bitmap = await line(
      "iiii",
      "font-family:Own",
      `@font-face{font-family:Own;src:url(${dataUrl("wOF2 broken")})}`,
    );
    expect(difference(bitmap, await line("iiii"))).toBe(0);
    expect(bitmap.warnings).toEqual([expect.stringContaining('font "own"')]);
  });
});

describe("an image inside it", () => {
  test.each([
    ["opaque.png", "opaque.png"],
    ["2x2.jpg", "2x2.expected.png"],
    ["plain.gif", "few-colors.png"],
    ["lossy.webp", "lossy.expected.png"],
    ["24-bit.bmp", "opaque.png"],
  ])("%s is drawn at its natural size", async (name, expected) => {
    const bitmap = await decode(svg(`<image href="${dataUrl(fixture(name))}"/>`, 'width="37" height="27"'));
    expect(difference(bitmap, decodeWithPngjs(fixture(expected)))).toBeLessThanOrEqual(3);
  });

  test("keeps its detail when a transform enlarges it", async () => {
    const image = `<image width="1" height="1" preserveAspectRatio="none" transform="scale(37 27)" href="${dataUrl(fixture("opaque.png"))}"/>`;
    expect(
      difference(await decode(svg(image, 'width="37" height="27"')), decodeWithPngjs(fixture("opaque.png"))),
    ).toBeLessThanOrEqual(1);
  });

  test("may be an SVG with text", async () => {
    const inner = svg('<text y="30" font-size="30">A</text>');
    const nested = await decode(svg(`<image href="${dataUrl(inner)}"/>`));
    expect(difference(nested, await decode(inner))).toBeLessThanOrEqual(1);
    expect(inkOf(nested).count).toBeGreaterThan(50);
  });

  test("is left out with a warning when it is damaged", async () => {
    const bitmap = await decode(svg(`${square()}<image href="${dataUrl(fixture("opaque.png").subarray(0, 200))}"/>`));
    expect([pixelAt(bitmap, 0, 0), bitmap.warnings]).toEqual([RED, [expect.stringContaining("cut short")]]);
  });

  test("is left out with a warning when it claims a giant size", async () => {
    const giant = `<image width="9" height="9" href="${dataUrl(png({ width: 50_000, height: 50_000 }, [0]))}"/>`;
    const bitmap = await decode(svg(square() + giant));
    expect([pixelAt(bitmap, 0, 0), bitmap.warnings]).toEqual([RED, [expect.stringContaining('"paintedPixels"')]]);
  });

  test("is reduced when a copy for each use would not fit", async () => {
    const repeated = svg(`<image id="a" href="${dataUrl(fixture("opaque.png"))}"/>${'<use href="#a"/>'.repeat(200)}`);
    const { warnings } = await decode(repeated, { limits: { imagePixels: 400_000 } });
    expect(warnings).toEqual([expect.stringContaining("images inside an SVG image are shown at a lower resolution")]);
  });

  test("loses resolution, and is not left out, when work is short", async () => {
    const nest = (depth) => (depth === 0 ? svg(square()) : svg(`<image href="${dataUrl(nest(depth - 1))}"/>`));
    const bitmap = await decode(nest(3), { wanted: { width: 400, height: 400 }, limits: { paintedPixels: 6e6 } });
    expect(pixelAt(bitmap, 50, 50)).toEqual(RED);
    expect(bitmap.warnings).toContainEqual(expect.stringContaining("lower resolution"));
  });

  test("may lie eight SVGs deep, and no deeper", async () => {
    const nest = (depth) => (depth === 0 ? svg(square()) : svg(`<image href="${dataUrl(nest(depth - 1))}"/>`));
    expect(await decode(nest(8))).toMatchObject({ pixels: { 0: 255, 3: 255 }, warnings: [] });
    expect((await decode(nest(9))).warnings).toEqual([expect.stringContaining("more than 8 deep")]);
  });
});

describe("heavy work", () => {
  const wanted = { width: 1000, height: 1000 };
  const filtered = (primitives, attributes = "") =>
    `<filter id="f" ${attributes}>${primitives}</filter>${square('filter="url(#f)"')}`;

  test.each([
    ["octaves", filtered('<feTurbulence baseFrequency=".1" numOctaves="100000"/>')],
    ["a wide erosion", filtered('<feMorphology radius="20"/>')],
    ["a chain of blurs", filtered('<feGaussianBlur stdDeviation="2"/>'.repeat(300))],
    ["a giant filter region", filtered("<feFlood/>", 'width="900" height="900"')],
    [
      "a heavy element shown by a filter",
      `<defs><filter id="g"><feTurbulence numOctaves="900"/></filter>${square('id="a" filter="url(#g)"')}</defs>${filtered('<feImage href="#a"/>')}`,
    ],
    ["crowded edges", `<path d="M0 0${"l.001 40l.001-40".repeat(20_000)}"/>`],
    ["a giant tile", `<pattern id="p" width="99" height="99">${square()}</pattern>${square('fill="url(#p)"')}`],
    ["tiny dashes", '<path stroke="red" stroke-dasharray=".0001" d="M0 0L40 40"/>'.repeat(50)],
    [
      "deep layers",
      `${'<g opacity=".9">'.repeat(100)}<rect x="-99" y="-99" width="999" height="999"/>${"</g>".repeat(100)}`,
    ],
  ])("%s is refused before painting", async (_, body) => {
    await expect(decode(svg(body), { wanted })).rejects.toThrow("too much work");
  });

  test("a giant radius is refused, but long fractions are not", async () => {
    await expect(decode(svg('<circle r="1e30"/>'))).rejects.toThrow('giant number in "r"');
    expect(pixelAt(await decode(svg('<circle r="9.1234567890123" fill="red"/>')), 1, 1)).toEqual(RED);
  });

  test("more text than the limit allows is refused", async () => {
    await expect(decode(svg(`<text>${"<tspan>a</tspan>".repeat(3000)}</text>`))).rejects.toThrow('"imagePixels" limit');
    await expect(decode(svg(`<text>${"ab ".repeat(15_000)}</text>`))).rejects.toThrow('"imagePixels" limit');
  });

  test("variables that multiply are refused", async () => {
    const sheet = `<style>g{--a:${"var(--a)".repeat(24)};fill:${"var(--a)".repeat(99)}}</style>`;
    await expect(decode(svg(sheet))).rejects.toThrow("variables expand too far");
  });

  test("what fits at a lower resolution is shown so, with a warning", async () => {
    const bitmap = await decode(svg(filtered('<feOffset dx="0"/>')), {
      wanted: { width: 100, height: 100 },
      limits: { imagePixels: 50_000 },
    });
    expect([bitmap.width, bitmap.warnings]).toEqual([70, [expect.stringContaining("lower resolution")]]);
  });

  test("the next image decodes after a trap", async () => {
    const trapping = svg(
      `<mask id="m"><g opacity=".5">${square('x="9000"').repeat(2)}</g></mask>${square('mask="url(#m)"')}`,
    );
    await expect(decode(trapping)).rejects.toMatchObject({ cause: expect.any(WebAssembly.RuntimeError) });
    expect(pixelAt(await decode(svg(square())), 0, 0)).toEqual(RED);
  });
});
