// Model-written inputs of every kind that reaches a library, a cache or a wasm instance of its own.
// Each kind turns a number into the bytes of one output. No two numbers give the same input, so a cache by content grows.
import { readFileSync } from "node:fs";
import { nodeHost } from "../../node/host.ts";
import { createRenderer, FORMATS, LOCAL_LIMITS } from "../../shared-render/index.ts";
import { answerOverHttp } from "../../worker/mcp/http.ts";
import { performWith } from "../../worker/render/work.ts";
import { imageScene, rectangle, text } from "./elements.ts";
import { FONT_FILES, MONO_FONT, withTables } from "./fonts.ts";
import { renderScene } from "./render.ts";
import { obsidian, renderInVault, showing } from "./vault.ts";

const tex = String.raw;

/** Every kind shows all that it has in this many numbers, from 0. */
export const VARIANTS = 12;

/** Each way in which TeX defines something, and a use of it. */
const DEFINITIONS = [
  [tex`\unicode[3,2][Arial]{x41}`, tex`\unicode{x41}`],
  [tex`\text{\unicode[Arial]{x42}}`, tex`\text{\unicode{x42}}`],
  [tex`\def\alpha{y}\let\beta=z\newcommand{\own}{x}`, tex`\alpha\beta\own\text{\own}`],
  [
    tex`\renewenvironment{matrix}{(}{)}\newcolumntype{Q}{r}`,
    tex`\begin{matrix}a\end{matrix}\begin{array}{Q}b\end{array}`,
  ],
  [tex`\definecolor{red}{rgb}{0,0,1}`, tex`\color{red}x`],
  [tex`\DeclareMathOperator{\sin}{cos}\DeclarePairedDelimiter{\abs}{[}{]}`, tex`\sin\abs{x}`],
  [tex`\newtagform{square}{[}{]}\usetagform{square}\label{one}`, tex`x\eqref{one}`],
  [tex`\mathtoolsset{centercolon=true}\Newextarrow{\xto}{5,5}{0x21A0}`, tex`a:=b\xto{c}`],
  [tex`\let\lbrace=(`, tex`\left\lbrace\rule{1em}{5em}\right)\sum\ce{A <=> B}`],
];

const SCRIPTS = ["office", "مرحبا שלום", "漢字 かな", "नमस्ते 🙂"];
const FONTS = [...Object.values(FONT_FILES), MONO_FONT];

const bytesOf = ({ body, warnings }) => Buffer.concat([body, Buffer.from(warnings.join())]);
const optionsOf = (n) => ({ format: FORMATS[n % 3], theme: n % 2 ? "dark" : "light" });
/** Moves on after each has been drawn in all three formats. */
const pick = (choices, n) => choices[Math.floor(n / 3) % choices.length];

async function drawn(pending) {
  const result = await pending;
  if (result.warnings.length > 0) throw new Error(`An input was not drawn as meant: ${result.warnings}`);
  return bytesOf(result);
}

async function formulas(n) {
  // Only one variant defines, so in any order or its reverse each other one comes after it. Those are meant to warn.
  const defines = n % VARIANTS === 0;
  const sources = DEFINITIONS.map(([definition, use]) => (defines ? definition + use : use));
  const all = [...sources, tex`\unicode{${0x4e00 + (n % 50)}}`];
  const elements = all.map((source, row) => showing(`$$${source}+${n}$$`, { y: 30 * row, height: 30 }));
  const pending = renderInVault(obsidian(elements), optionsOf(n));
  return defines ? drawn(pending) : pending.then(bytesOf);
}

function notes(n) {
  const files = {
    [`Note ${n}.md`]: `# Plan ${n}\n- ${pick(SCRIPTS, n)}\n\n${`Step ${n} of many. `.repeat(20)}`,
    [`Part ${n}.excalidraw.md`]: obsidian([rectangle({ seed: n + 1 }), text(`part ${n}`)]),
  };
  const elements = [showing(`[[Note ${n}]]`), showing(`[[Part ${n}.excalidraw]]`, { y: 100 })];
  return drawn(renderInVault(obsidian(elements), optionsOf(n), { files }));
}

function suppliedFonts(n) {
  const ownFile = withTables(MONO_FONT, { note: Buffer.from(`font ${n}`) });
  const fonts = { 4: FONTS[Math.floor(n / 2) % FONTS.length], 5: ownFile };
  const elements = [4, 5].map((fontFamily) => text(`AVATAR office ${n}`, { fontFamily, y: 30 * fontFamily }));
  return drawn(renderScene(elements, optionsOf(n), { fonts }));
}

const withImage = (bytes, n) => drawn(renderScene(imageScene({ width: 40 + (n % 50) }, bytes), optionsOf(n)));

/** Decoders ignore what follows an image, so that is where the files differ. */
function images(...names) {
  const files = names.map((name) => readFileSync(new URL(`../shared-render/codecs/fixtures/${name}`, import.meta.url)));
  return (n) => withImage(Buffer.concat([pick(files, n), Buffer.from(`copy ${n}`.padEnd(20_000))]), n);
}

function svgImages(n) {
  const dots = Array.from({ length: 100 }, (_, x) => `<circle cx="${x}" cy="${(x * n) % 40}" r="2"/>`).join("");
  const clip = `<clipPath id="c"><circle cx="20" cy="20" r="${15 + (n % 9)}"/></clipPath>`;
  const body = `${clip}<g clip-path="url(#c)" fill="teal">${dots}</g><text y="20">Text ${n}</text>`;
  return withImage(`<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40">${body}</svg>`, n);
}

const TOOL_HOST = {
  version: "1",
  locator: { name: "url", description: "Not used" },
  open: async (bytes) => ({ bytes, isBundle: false }),
  async perform(work, inputs) {
    const { body } = await performWith(createRenderer(nodeHost, LOCAL_LIMITS), work, [...inputs], LOCAL_LIMITS);
    return JSON.parse(Buffer.from(body).toString());
  },
  explain: String,
};

async function toolCalls(n) {
  const name = ["render", "lint", "describe", "diff"][n % 4];
  const sceneOf = (label) => [rectangle({ id: "box", label })];
  const given = {
    scene: sceneOf(`Step ${n}`),
    ...(name === "diff" && { oldScene: sceneOf("Step"), size: 200 }),
    ...(name === "render" && { size: 200 }),
  };
  const message = { jsonrpc: "2.0", id: n, method: "tools/call", params: { name, arguments: given } };
  const headers = { "Content-Type": "application/json", Accept: "application/json, text/event-stream" };
  const request = new Request("https://draw.example.com/mcp", { method: "POST", headers });
  const answer = await (await answerOverHttp(request, message, TOOL_HOST)).text();
  if (!answer.includes('"content"') || answer.includes('"isError"')) throw new Error(`The tool failed: ${answer}`);
  return Buffer.from(answer);
}

export const KINDS = {
  "shapes and text": (n) =>
    drawn(renderScene([rectangle({ seed: n + 1, roughness: 1, label: `${pick(SCRIPTS, n)} ${n}` })], optionsOf(n))),
  formulas,
  "notes and linked drawings": notes,
  "supplied fonts": suppliedFonts,
  "PNG images": images("translucent.png", "few-colors.png"),
  "JPEG images": images("2x2.jpg", "2x1-progressive.jpg", "cmyk.jpg", "grey.jpg"),
  "GIF images": images("plain.gif", "interlaced.gif", "animated.gif"),
  "WebP images": images("lossy.webp", "lossless.webp", "animated.webp"),
  "BMP images": images("24-bit.bmp", "32-bit.bmp", "run-length.bmp"),
  "SVG images": svgImages,
  "MCP calls": toolCalls,
};
