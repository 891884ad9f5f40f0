/** Turns the SVG that MathJax makes of a formula into marks. It knows only the little of SVG that MathJax writes. */
import type { LiteElement, LiteNode } from "@mathjax/src/mjs/adaptors/lite/Element.js";
import { absolutize, normalize, parsePath } from "path-data-parser";
import { BLACK, parseColor } from "../../color.ts";
import type { FormulaInset } from "../../containers/inset.ts";
import { quote, RenderError } from "../../errors.ts";
import { boxAt } from "../../geometry/box.ts";
import { compose, type Matrix, rotation, scaling, stretchOf, translation } from "../../geometry/matrix.ts";
import { Path } from "../../geometry/path.ts";
import type { Figure, Mark, Paint } from "../../picture.ts";
import { cleanText, MAX_LENGTH } from "../../read/fields.ts";
import type { ImageElement } from "../../read/scene.ts";
import { HELVETICA } from "../../text/families.ts";
import { themed } from "../context.ts";
import { drawTextBlock } from "../text.ts";
import { BadPreamble, type Setting, typeset } from "./mathjax.ts";
import { definitionsFor } from "./preamble-parts.ts";
import { figureOf, type InsetTools, MAX_FORMULA_STRETCH, type Sheet, sheetOf } from "./sheet.ts";

/** Pixels for one of MathJax's units, at a font size of 20. */
const UNIT = 0.02;
/** MathJax leaves the look of a table's rules to its style sheet. */
const TABLE_RULE = { fill: "none", "stroke-width": "70" };
const TABLE_DASH = 140;
/** How far whole pixels may take a box from its formula's proportions. */
const MAX_ROUNDING = 1.03;
const DIFFERS_BY_VERSION = /\\\\|\\newline|\{array\}/;

/** What an element inherits. */
interface State {
  matrix: Matrix;
  clip: Path | undefined;
  style: Record<string, string>;
}

function numbersIn(text: unknown): number[] {
  return (
    String(text ?? "")
      .match(/-?[\d.]+(?:e[+-]?\d+)?/g)
      ?.map(Number) ?? []
  );
}

function numbersOf({ attributes }: LiteElement, ...names: string[]): number[] {
  return names.map((name) => numbersIn(attributes[name])[0] ?? 0);
}

function stepOf([, name, values]: string[]): Matrix {
  const [a, b, c = 0, d = 1, e = 0, f = 0] = numbersIn(values);
  if (name === "translate") return translation(a, b ?? 0);
  if (name === "scale") return scaling(a, b ?? a);
  return name === "rotate" ? rotation((a * Math.PI) / 180, [b ?? 0, c]) : [a, b, c, d, e, f];
}

function pathOf(data: string): Path {
  const path = new Path();
  for (const {
    key,
    data: [a, b, c, d, e, f],
  } of normalize(absolutize(parsePath(data)))) {
    if (key === "M") path.moveTo(a, b);
    else if (key === "L") path.lineTo(a, b);
    else if (key === "C") path.cubicTo(a, b, c, d, e, f);
    else path.close();
  }
  return path;
}

/** MathJax's font has few glyphs, and parsing them is the slowest part of a formula. */
const glyphs = new Map<string, Path>();

function glyphOf(data: string): Path {
  const glyph = glyphs.get(data) ?? pathOf(data);
  glyphs.set(data, glyph);
  return glyph.copy();
}

function shapeOf(node: LiteElement): Path | undefined {
  const [x, y, width, height, rx, ry, cx, cy] = numbersOf(node, "x", "y", "width", "height", "rx", "ry", "cx", "cy");
  switch (node.kind) {
    case "path":
      return ("data-c" in node.attributes ? glyphOf : pathOf)(node.attributes.d ?? "");
    case "polygon":
      return pathOf(`M${node.attributes.points}Z`);
    case "line":
      return pathOf(`M${numbersOf(node, "x1", "y1", "x2", "y2").join(" ")}`);
    case "rect":
      return new Path().roundedRectangle(boxAt(x, y, width, height), rx);
    case "ellipse":
      return new Path().roundedRectangle(boxAt(-1, -1, 2, 2), 1).transform([rx, 0, 0, ry, cx, cy]);
    default:
      return undefined;
  }
}

function paintOf(name: string = ""): Paint | undefined {
  return name === "none" ? undefined : themed(parseColor(name) ?? BLACK);
}

function marksOf(path: Path, { matrix, style }: State): Mark[] {
  const [zoom] = stretchOf(matrix);
  const [fill, stroke] = [paintOf(style.fill), paintOf(style.stroke)];
  const width = (numbersIn(style["stroke-width"])[0] ?? 0) * zoom;
  const dash = /dashed|dotted/.test(style.class ?? "") ? ([TABLE_DASH * zoom, TABLE_DASH * zoom] as const) : undefined;
  path.transform(matrix);
  const marks: Mark[] = fill ? [{ kind: "fill", path, rule: "nonzero", paint: fill }] : [];
  return stroke && width > 0 ? [...marks, { kind: "stroke", path, width, dash, paint: stroke }] : marks;
}

function inheritStyle(node: LiteElement, outer: State): State {
  const { attributes } = node;
  const isRule = "data-line" in attributes || "data-frame" in attributes;
  const style = { ...outer.style, ...(isRule && TABLE_RULE), ...attributes };
  const steps = Array.from(String(attributes.transform ?? "").matchAll(/(\w+)\(([^)]*)\)/g), stepOf);
  const matrix = steps.reduce(compose, outer.matrix);
  if (node.kind !== "svg") return { matrix, style, clip: outer.clip };
  // A window onto the stretched middle of a bracket or an arrow.
  const [x, y, width, height] = numbersOf(node, "x", "y", "width", "height");
  const [left = 0, top = 0] = numbersIn(attributes.viewBox);
  const clip = new Path().rectangle(boxAt(x, y, width, height)).transform(matrix);
  return { matrix: compose(matrix, translation(x - left, y - top)), style, clip };
}

function* descendants(nodes: readonly LiteNode[], outer: State): Generator<[LiteElement, State]> {
  for (const node of nodes) {
    if (!("attributes" in node)) continue;
    const state = inheritStyle(node, outer);
    yield [node, state];
    yield* descendants(node.children, state);
  }
}

/** Characters that MathJax's font lacks come as text. */
async function textOf({ children }: LiteElement, { matrix, style }: State, tools: InsetTools): Promise<Mark[]> {
  const text = cleanText(children.map((child) => ("value" in child ? child.value : "")).join(""));
  const fontSize = (numbersIn(style["font-size"])[0] ?? 0) * UNIT;
  await tools.typesetter.prepare([{ text, family: HELVETICA }]);
  const block = { text, family: HELVETICA, fontSize, lineHeight: 0, textAlign: "left", width: 0 } as const;
  const onBaseline = compose(scaling(1 / UNIT), translation(0, -HELVETICA.baselineDrop * fontSize));
  return drawTextBlock(block, paintOf(style.fill) ?? themed(BLACK), compose(matrix, onBaseline), tools).marks;
}

/** The whole is tried once. A bad one costs one warning, and formulas are set without it. */
function isSound(preamble: string, { checkedPreambles, budget, warnings }: InsetTools): boolean {
  const known = checkedPreambles.get(preamble);
  if (known !== undefined) return known;
  try {
    typeset("", budget, { preamble });
    checkedPreambles.set(preamble, true);
    return true;
  } catch (error) {
    if (!(error instanceof BadPreamble)) throw error;
    checkedPreambles.set(preamble, false);
    warnings.add(`The vault's preamble was left out. ${error.message}`);
    return false;
  }
}

/** A formula at a font size of 20. `baseline` is measured from its top. */
export type FormulaSheet = Sheet & { baseline: number };

export async function setFormula(tex: string, setting: Setting, tools: InsetTools): Promise<FormulaSheet> {
  const whole = setting.preamble;
  const preamble = whole && isSound(whole, tools) ? definitionsFor(tex, whole) : undefined;
  const { svg, unknown } = typeset(tex, tools.budget, { ...setting, preamble });
  if (unknown) tools.warnings.add(`The formula ${quote(tex.trim())} has the unknown command ${quote(unknown)}.`);
  const [left, top, width, height] = numbersIn(svg.attributes.viewBox).map((length) => length * UNIT);
  if (!(width > 0 && height > 0 && width + height < MAX_LENGTH))
    throw new RenderError("bad-input", "It has no usable size.");
  const root: State = { matrix: compose(translation(-left, -top), scaling(UNIT)), clip: undefined, style: {} };
  const figures: Figure[] = [];
  for (const [node, state] of descendants(svg.children, root)) {
    const shape = shapeOf(node);
    const marks = node.kind === "text" ? await textOf(node, state, tools) : shape ? marksOf(shape, state) : [];
    if (marks.length > 0) figures.push(figureOf(marks, state.clip));
  }
  return { ...sheetOf(width, height, figures), baseline: -top };
}

/** 0 if the box was made for this sheet, 1 if the sheet can be stretched to fill it, and otherwise 2. */
function misfitOf(sheet: Sheet, [width, height]: readonly number[]): number {
  const stretch = (sheet.width * height) / (sheet.height * width);
  return [MAX_ROUNDING, MAX_FORMULA_STRETCH].filter((most) => Math.max(stretch, 1 / stretch) > most).length;
}

/** Only the proportions of its box tell which version of MathJax a formula was written for. */
export async function drawFormula(
  { tex, preamble }: FormulaInset,
  element: ImageElement,
  tools: InsetTools,
): Promise<Sheet> {
  const box = element.naturalSize ?? [element.width, element.height];
  const usual = await setFormula(tex, { preamble }, tools);
  if (misfitOf(usual, box) === 0 || !DIFFERS_BY_VERSION.test(tex)) return usual;
  const newer = await setFormula(tex, { preamble, version: 4 }, tools).catch((error: unknown) => {
    if (error instanceof RenderError) return usual;
    throw error;
  });
  return misfitOf(newer, box) < misfitOf(usual, box) ? newer : usual;
}
