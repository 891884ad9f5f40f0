import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanCss } from "../../../shared-render/codecs/svg/css.ts";
import { fuzzing } from "../containers/mutations.ts";
import { dataUrl, fixture, read, svg } from "./support.ts";

const html = (body) => `<foreignObject><div xmlns="http://www.w3.org/1999/xhtml">${body}</div></foreignObject>`;

test.each([
  ["<script>forbidden()</script>", "a script"],
  ['<x:script xmlns:x="http://www.w3.org/2000/svg">forbidden()</x:script>', "a script"],
  ['<a href=" javascript:forbidden()"/>', "a script"],
  [html("<script>forbidden()</script>"), "a script"],
  ['<g onLoad="forbidden()"/>', "an event handler"],
  ['<a><set attributeName="xlink:href" to="forbidden"/></a>', "an animation"],
  ['<set attributeName="onclick" to="forbidden"/>', "an animation"],
  [html('<iframe srcdoc="forbidden"/>'), '"iframe"'],
  [html('<img src="forbidden.png" srcset="forbidden.png 2x"/>'), "outside"],
  ['<image xlink:href="https://forbidden.test/a.png"/>', "outside"],
  ['<image xmlns:l="http://www.w3.org/1999/xlink" l:href="forbidden.png"/>', "outside"],
  ['<use href="forbidden.svg#a"/>', "outside"],
  ['<use href="data:image/svg+xml,forbidden"/>', "outside"],
  ['<image href="data:text/html,forbidden"/>', "cannot be read"],
  ['<g fill="URL( forbidden.svg#a )"/>', "outside"],
  ["<g style=\"fill:\\75r\\l('forbidden')\"/>", "outside"],
  ['<style>@import "forbidden.css";</style>', "outside"],
  ["<style>@\\69mport url(a?b;forbidden);</style>", "outside"],
  ["<style>g{fill:ur<!-- -->l<![CDATA[(forbidden)]]>}</style>", "outside"],
])("%s is removed with a warning", (body, warning) => {
  const image = read(svg(`${body}<circle r="5"/>`));
  expect(image.text).not.toContain("forbidden");
  expect(image.text).toContain('<circle r="5"/>');
  expect(image.warnings).toEqual([expect.stringContaining(warning)]);
});

test("a style sheet or an entity outside the file is removed with a warning", () => {
  for (const prolog of ['<?xml-stylesheet href="forbidden"?>', '<!DOCTYPE svg [<!ENTITY e SYSTEM "forbidden">]>']) {
    const image = read(prolog + svg(""));
    expect(image.text).not.toContain("forbidden");
    expect(image.warnings).toEqual([expect.stringContaining("outside")]);
  }
});

test.each([(url) => `<image href="${url}"/>`, (url) => `<style>g{mask:url("${url}")}</style>`])(
  "an SVG inside an SVG is cleaned too (%#)",
  (holder) => {
    const image = read(svg(holder(dataUrl(svg('<g onload="forbidden()"/>')))));
    const [, inner] = /data:image\/svg\+xml;base64,([\w+/=]+)/.exec(image.text);
    expect(atob(inner)).toMatch(/<g\/><\/svg>$/);
    expect(image.warnings).toEqual([expect.stringContaining("an event handler")]);
  },
);

test("what draws is kept, and cleaning again changes nothing", () => {
  const body =
    '<style>g &gt; a{fill:url(#g)}</style><linearGradient id="g"/><use xlink:href="#g"/>' +
    `<text xml:space="preserve" id="&quot;">a &amp; &lt;b&gt;</text>${html("<b>bold</b>")}` +
    `<image xlink:href="${dataUrl(fixture("plain.gif"), "image/gif")}"/>`;
  const image = read(svg(`${body}<metadata>notes</metadata><e:view xmlns:e="urn:editor"/>`));
  expect(image.text).toContain(`>${body}</svg>`);
  expect(image.warnings).toEqual([]);
  expect(read(image.text).text).toBe(image.text);
});

test("entities that name a namespace or a style are expanded", () => {
  const doctype = '<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY c "red"><!ENTITY s "fill:&c;">]>';
  expect(read(`${doctype}<svg xmlns="&ns;"><g style="&s;"/></svg>`).text).toContain('<g style="fill:red"/>');
});

test("a declared or marked encoding is followed", () => {
  const markup = svg("<text>é</text>");
  expect(read(Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${markup}`, "latin1")).text).toContain("é");
  expect(read(Buffer.from(`\ufeff${markup}`, "utf16le")).text).toContain("é");
});

test("no arrangement of CSS leaves a way to load something", () => {
  const pieces = [
    "url(",
    "u",
    "r",
    "l",
    "(",
    ")",
    '"',
    "'",
    "\\",
    "\\75",
    "\\6",
    "\\63",
    "c",
    " ",
    "\n",
    "#",
    "x",
    ";",
    "@",
    "import",
    "@import",
    "image-set(",
    "/*",
    "*/",
  ];
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: "max" }), (parts) => {
    const cleaned = cleanCss(
      parts.join(""),
      (url) => (url.startsWith("#") ? url : undefined),
      () => {},
    );
    const unescaped = cleaned
      .replace(/url\(#[^()"']*\)/g, " ")
      .replace(/\\([\da-f]{1,6})\s?|\\(.)/gis, (_, hex, plain) => {
        const character = plain ?? String.fromCharCode(Number.parseInt(hex, 16));
        return /[a-z-]/i.test(character) ? character : "_";
      });
    expect(unescaped).not.toMatch(/url\(|@import|image-set\(/i);
  });
  fc.assert(property, fuzzing(3000));
});

const levels = (count, level) =>
  Array.from({ length: count }, (_, index) => level(`n${index}`, `n${index + 1}`)).join("");
const entityBomb = `<!DOCTYPE svg [<!ENTITY n0 "ha">${levels(12, (a, b) => `<!ENTITY ${b} "${`&${a};`.repeat(10)}">`)}]>`;

test.each([
  ["entities", entityBomb + svg("<text>&n12;</text>"), "entities expand too far"],
  ["copies", svg(levels(9, (a, b) => `<g id="${a}">${`<use href="#${b}"/>`.repeat(10)}</g>`)), "too many shapes"],
  [
    "patterns",
    svg(levels(9, (a, b) => `<pattern id="${a}" fill="url('#${b}')">${"<rect/>".repeat(10)}</pattern>`)),
    "too many shapes",
  ],
  [
    "markers",
    svg(levels(6, (a, b) => `<marker id="${a}"><path marker-mid="url(#${b})" d="M0 0${"h1".repeat(30)}"/></marker>`)),
    "too many shapes",
  ],
  [
    "masks given by a style sheet",
    svg(
      levels(9, (a, b) => `<style>#${a} rect{mask:url(#${b})}</style><mask id="${a}">${"<rect/>".repeat(10)}</mask>`),
    ),
    "too many shapes",
  ],
  [
    "gradients in a loop",
    svg(`${levels(2, (a, b) => `<linearGradient id="${a}" href="#${b}"/>`)}<linearGradient id="n2" href="#n1"/>`),
    "refers to itself",
  ],
  [
    "inherited masks",
    svg(levels(9, (a, b) => `<mask id="${a}"><g mask="url(#${b})">${'<rect mask="inherit"/>'.repeat(10)}</g></mask>`)),
    "too many shapes",
  ],
  ["a cycle", svg('<g id="a"><use href="#a"/></g>'), "refers to itself"],
  ["nesting", svg("<g>".repeat(50_000)), "nested more than 128"],
  [
    "a selector that backtracks",
    svg(`<style>x ${"g ".repeat(12)}{}</style>${"<g>".repeat(60)}${"</g>".repeat(60)}`),
    "style sheets",
  ],
  ["unclosed markup", "<svg><g></svg>", "not well-formed XML at 1:14"],
])("an SVG of %s is refused", (_, markup, cause) => {
  expect(() => read(markup)).toThrow(cause);
});

test("base64 is kept wherever it stands, and cannot be multiplied", () => {
  const body = '<desc id="a;base64,12">;base64,0 ;base64,</desc>';
  expect(read(svg(body)).text).toContain(body);
  const copies = `<desc>;base64,${"A".repeat(100_000)} ${";base64,\uE0000\uE000".repeat(99)}</desc>`;
  expect(() => read(svg(copies))).toThrow("expand too far");
});

test("a link to a font that we lack is removed with a warning", () => {
  const image = read(svg('<style>@font-face{font-family:Other;src:url("forbidden")}</style>'));
  expect([image.text.includes("forbidden"), image.warnings]).toEqual([false, [expect.stringContaining("outside")]]);
});
