import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { WORKER_LIMITS } from "../../../shared-render/index.ts";
import { imageScene, text } from "../../support/elements.ts";
import { paint } from "../../support/pixels.ts";
import { renderScene } from "../../support/render.ts";
import { dataUrl, decode, difference, pixelAt, svg } from "./support.ts";

const SIZE = 'width="200" height="100"';

/** The count of, and the box around, the pixels of a colour. */
function inkOf(bitmap, color = [0, 0, 0]) {
  const ink = { count: 0, left: Infinity, top: Infinity, right: 0, bottom: 0 };
  for (let at = 0; at < bitmap.pixels.length; at += 4) {
    if (bitmap.pixels[at + 3] < 128 || color.some((value, index) => bitmap.pixels[at + index] !== value)) continue;
    const [x, y] = [(at >> 2) % bitmap.width, Math.floor(at / 4 / bitmap.width)];
    ink.count++;
    [ink.left, ink.right] = [Math.min(ink.left, x), Math.max(ink.right, x + 1)];
    [ink.top, ink.bottom] = [Math.min(ink.top, y), Math.max(ink.bottom, y + 1)];
  }
  return ink;
}

describe("an HTML label", () => {
  const foreign = (html, style, box = 'width="100" height="90"') =>
    `<foreignObject ${box}><div xmlns="http://www.w3.org/1999/xhtml" style="line-height:1.5;${style}">${html}</div></foreignObject>`;
  const label = (html, style = "", sheet = "") =>
    decode(svg(`<style>${sheet}</style><g id="top" class="a b" font-size="20">${foreign(html, style)}</g>`, SIZE));
  const linesOf = (bitmap) => Math.ceil(inkOf(bitmap).bottom / 30);

  test.each([
    ["at spaces", "HHHH HHHH HHHH", "", 3],
    ["between ideographs", "一二三四五六七", "", 2],
    ["at breaks and blocks", "H<br/>H<p>H</p>", "", 3],
    ["at kept line ends", "H\nH", "white-space:pre", 2],
    ["nowhere, when told not to", "HHH HHH HHH", "white-space:nowrap", 1],
  ])("wraps %s, and stays in its box", async (_, html, style, lines) => {
    const bitmap = await label(html, style);
    expect([linesOf(bitmap), inkOf(bitmap).right <= 100, bitmap.warnings]).toEqual([lines, true, []]);
  });

  test("is centred both ways in a table cell", async () => {
    const { left, right, top, bottom } = inkOf(await label("HH", "display:table-cell;text-align:center"));
    expect([(left + right) / 2, (top + bottom) / 2]).toEqual([expect.closeTo(50, -0.4), expect.closeTo(45, -0.4)]);
  });

  test("has the colour of the most specific rule that surely applies", async () => {
    const sheet = "#top span{color:red}.a span{color:blue}#top.a.c span,#top span:hover{color:lime}path{fill:teal}";
    expect(inkOf(await label("<span>HH</span>", "", sheet), [255, 0, 0]).count).toBeGreaterThan(50);
  });

  test("has backings behind its blocks and its runs", async () => {
    const sheet = "p{background-color:rgba(0,0,255, 0.8)}span{background:lime}rect{opacity:0}";
    const bitmap = await label("<p>H</p><span>H</span>", "", sheet);
    expect(pixelAt(bitmap, 99, 29)).toEqual([0, 0, 255, 204]);
    expect(inkOf(bitmap, [0, 255, 0])).toMatchObject({ left: 0, right: 15, top: 34, bottom: 56 });
  });

  test("may be bold, italic or underlined in part", async () => {
    const [plain, bold, italic, ruled] = await Promise.all(
      ["span", "b", "i", "u"].map(async (tag) => inkOf(await label(`l<${tag}>H</${tag}>`))),
    );
    expect(bold.count).toBeGreaterThan(1.15 * plain.count);
    expect(italic.right).toBeGreaterThan(plain.right);
    expect(ruled.bottom).toBeGreaterThan(plain.bottom);
  });

  test("wins over its fallback, unless it is placed in a way that is not read", async () => {
    const choice = (box) => decode(svg(`<switch>${foreign("H", "", box)}<text x="150" y="20">H</text></switch>`, SIZE));
    expect(inkOf(await choice('width="50" height="50" requiredExtensions="x"')).right).toBeLessThan(20);
    const filling = await choice('width="100%" height="100%"');
    expect([inkOf(filling).left > 149, filling.warnings]).toEqual([true, [expect.stringContaining("plain text")]]);
  });

  test("warns of markup that is more than text", async () => {
    expect((await label("<ul><li>H</li></ul>")).warnings).toEqual([expect.stringContaining("plain text")]);
  });
});

describe("an old export", () => {
  const links = ["Virgil", "Cascadia", "Assistant"].map(
    (name) => `@font-face {\n font-family: "${name}";\n src: url("https://excalidraw.com/${name}.woff2");\n}`,
  );
  const old = (family, content = "Old times") =>
    svg(
      `<style>${links.join("")}</style><text y="40" font-family="${family}, Segoe UI Emoji" font-size="30px">${content}</text>`,
      SIZE,
    );
  const shown = (markup) => imageScene({ width: 200, height: 100 }, markup);
  const wrapped = (markup) => svg(`<image href="${dataUrl(markup)}"/>`, SIZE);
  const asSvg = (markup, limits = WORKER_LIMITS) =>
    renderScene(shown(markup), { format: "svg", padding: 0, transparent: true }, { limits });
  const innermost = (markup) => {
    const [, inner] = /svg\+xml;base64,([^"]*)/.exec(markup) ?? [];
    return inner ? innermost(atob(inner)) : markup;
  };

  test.each(["Virgil", "Cascadia"])("is set in our copy of %s, quietly", async (fontFamily) => {
    const { ink, warnings } = await paint(shown(old(fontFamily)), { padding: 0 });
    const expected = (await paint([text("Old times", { fontFamily, fontSize: 30 })], { padding: 0 })).ink();
    expect([ink().left, ink().right, warnings]).toEqual([expected.left, expect.closeTo(expected.right, -0.5), []]);
  });

  test.each([old("Virgil"), wrapped(old("Virgil"))])("needs no font in SVG output (%#)", async (markup) => {
    const { body, warnings } = await asSvg(markup);
    expect(innermost(Buffer.from(body).toString())).not.toMatch(/<text|excalidraw\.com/);
    expect([difference(await decode(body), await decode(old("Virgil"))) <= 1, warnings]).toEqual([true, []]);
  });

  test("keeps text in a system font as text in SVG output", async () => {
    expect(innermost(Buffer.from((await asSvg(old("Helvetica"))).body).toString())).toContain(">Old times<");
  });

  test("warns in SVG output of text that cannot be set", async () => {
    const warning = [expect.stringContaining("only linked to")];
    expect((await asSvg(old("Virgil", "<tspan>a</tspan>"))).warnings).toEqual(warning);
    expect((await asSvg(old("Virgil"), { ...WORKER_LIMITS, characters: 9 })).warnings).toEqual(warning);
  });
});

test("an editor's font that is embedded in several files is set whole", async () => {
  const file = readFileSync("node_modules/@fontsource/noto-sans/files/noto-sans-latin-900-normal.woff2");
  const face = `@font-face{font-family:Nunito;src:url(${dataUrl(file)})}`;
  const line = (faces) =>
    decode(svg(`<style>${face.repeat(faces)}</style><text y="30" font-family="Nunito">Ab</text>`));
  expect(difference(await line(2), await line(0))).toBe(0);
  expect(difference(await line(1), await line(0))).toBeGreaterThan(100);
});

test("bold text has the widths of Arial Bold", async () => {
  const endOf = async (letters) =>
    inkOf(await decode(svg(`<text y="30" font-size="30" font-weight="bold">${letters}H</text>`, SIZE))).right;
  expect((await endOf("rrrrrrrrrr")) - (await endOf(""))).toBeCloseTo(10 * 0.389 * 30, -0.5);
});

test("a bold title is bolder, and a span has the baseline of its group", async () => {
  const title = async (attributes) => inkOf(await decode(svg(`<text y="30" font-size="30" ${attributes}>H</text>`)));
  expect((await title('font-weight="bold"')).count).toBeGreaterThan(1.2 * (await title("")).count);
  const hanging = svg('<g dominant-baseline="hanging"><text y="20"><tspan><tspan>H</tspan></tspan></text></g>');
  expect(inkOf(await decode(hanging)).top).toBeGreaterThan(17);
});
