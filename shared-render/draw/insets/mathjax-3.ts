/**
 * Most formulas' boxes were measured with MathJax 3.2.2, and what is drawn over a formula relies on its layout.
 * This undoes the changes of layout in version 4.
 */
import type { MathJaxTexFont } from "@mathjax/mathjax-tex-font/mjs/svg.js";
import type { MmlNode } from "@mathjax/src/mjs/core/MmlTree/MmlNode.js";
import type { MmlMo } from "@mathjax/src/mjs/core/MmlTree/MmlNodes/mo.js";
import type ParseOptions from "@mathjax/src/mjs/input/tex/ParseOptions.js";

/** In em: the height, the depth and, where it differs, the width. */
const GLYPH_SIZES: Record<string, number[]> = {
  "=": [0.583, 0.082],
  "≅": [0.589, -0.022, 0.778],
  "‖": [0.75, 0.25],
  "∥": [0.75, 0.25],
  "⋮": [1.3, 0.03],
  "⋱": [1.52, -0.1],
};
/** Any italic correction, however slight, moves a superscript by a twentieth of an em. */
const UNCORRECTED_ITALICS = "𝑑𝑔𝑦𝑧𝛽𝛿𝜂𝜉𝜋𝜎";
const ARROWS = "=←→↔↞↠↼↽⇀⇁⇐⇒⇔⟵⟶⟷⟸⟹⟺";
const STRETCHED_SIZES: [characters: string, size: number[]][] = [
  [ARROWS, [0.583, 0.082]],
  ["⏜⏝⏞⏟", [0.32, 0.2]],
];

export function restoreMetrics(font: MathJaxTexFont): void {
  for (const [character, size] of Object.entries(GLYPH_SIZES))
    Object.assign(font.getChar("normal", character.charCodeAt(0)), size);
  for (const letter of UNCORRECTED_ITALICS)
    Object.assign(font.getChar("normal", letter.codePointAt(0) ?? 0)[3] ?? {}, { ic: 0 });
  for (const [characters, size] of STRETCHED_SIZES) {
    for (const character of characters) {
      const delimiter = font.getDelimiter(character.charCodeAt(0));
      delimiter.HDW = Object.assign([...(delimiter.HDW ?? [])], size);
      delimiter.hd = undefined;
    }
  }
}

/** Version 3 passes over the letters that it does not know among an array's columns, and draws two rules as one. */
export function restoreColumns({ columnParser: { columnHandler } }: ParseOptions): void {
  for (let code = 0x20; code < 0x7f; code++) columnHandler[String.fromCharCode(code)] ??= () => {};
  for (const sign of "|:") {
    const addRule = columnHandler[sign];
    columnHandler[sign] = (state) => {
      if (!state.clines[state.j]) addRule(state);
    };
  }
}

function restoreTable(table: MmlNode): void {
  const { attributes } = table;
  // A row is implied between the two.
  const around = table.parent.parent;
  // Only the cells of a small matrix are small, and not the gaps between them.
  if (table.getProperty("smallmatrix")) {
    around.attributes.unset("scriptlevel");
    for (const cell of table.childNodes.flatMap((row) => row.childNodes)) {
      const [content] = cell.childNodes;
      const small = table.factory.create("mstyle", {}, content.childNodes);
      small.attributes.set("scriptlevel", 1);
      content.setChildren([small]);
    }
  }
  attributes.unset("framespacing");
  if (!attributes.hasExplicit("data-frame-styles")) return;
  if (around?.isKind("menclose") && around.attributes.hasExplicit("data-padding")) {
    const hasRules = /solid|dashed/.test(`${attributes.get("columnlines")}${attributes.get("rowlines")}`);
    if (!hasRules) around.attributes.unset("data-padding");
  } else if (attributes.get("data-frame-styles") === "") {
    attributes.unset("data-frame-styles");
  }
}

function restoreOperator(operator: MmlMo): void {
  const text = operator.getText();
  // This font's `\big` brackets are a hair under that size, so the next would be taken.
  for (const name of ["minsize", "maxsize"])
    if (operator.attributes.getExplicit(name) === "1.2em") operator.attributes.set(name, "1.198em");
  // `\left.` and `\right.` take no room.
  if (text === "") operator.attributes.unset("fence");
  else if (ARROWS.includes(text) && operator.getProperty("mathaccent") === false)
    operator.setProperty("mathaccent", true);
}

/** The label over a long arrow ends in a strut. */
function restoreSpace(space: MmlNode): void {
  const { attributes } = space;
  if (space.Parent.isKind("mpadded") && attributes.getExplicit("depth") === ".2em") attributes.set("depth", ".25em");
  // Outside a table, `\\` breaks no line.
  attributes.unset("linebreak");
}

/** For a tree whose attributes have not been passed down yet. */
export function restoreLayout(node: MmlNode): void {
  if (node.isKind("mtable")) restoreTable(node);
  else if (node.isKind("mo")) restoreOperator(node as MmlMo);
  else if (node.isKind("mspace")) restoreSpace(node);
}
