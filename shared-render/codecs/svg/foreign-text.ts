/** resvg draws no HTML, in which Mermaid and draw.io put their labels. They become plain centred text. */
import type { Warnings } from "../../warnings.ts";
import { declaredValue } from "./css.ts";
import { parseLength } from "./size.ts";
import { allElements, childElements, createElement, type XmlElement, type XmlNode } from "./tree.ts";

const BREAKS = /^(?:br|p|div|li|tr|h\d)$/;
/** In em. */
const LINE_HEIGHT = 1.5;
const BASELINE_DROP = 0.35;
const AVERAGE_ADVANCE = 0.45;
const DEFAULT_FONT_SIZE = 16;

function plainText(node: XmlNode): string {
  if (typeof node === "string") return node.replace(/\s+/g, " ");
  const text = node.name === "style" ? "" : node.children.map(plainText).join("");
  return BREAKS.test(node.name) ? `\n${text}\n` : text;
}

function wrap(paragraph: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of paragraph.split(" ").filter(Boolean)) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < columns)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function toText(foreign: XmlElement): XmlElement {
  const [x = 0, y = 0, width = 0, height = 0] = ["x", "y", "width", "height"].map((name) =>
    parseLength(foreign.attributes.get(name)),
  );
  const styles = allElements(foreign)
    .map(({ attributes }) => attributes.get("style") ?? "")
    .join(";");
  const fontSize = parseLength(declaredValue(styles, "font-size"));
  const color = declaredValue(styles, "color");
  const columns = width / (AVERAGE_ADVANCE * (fontSize ?? DEFAULT_FONT_SIZE));
  const mayWrap = height >= 2 * (fontSize ?? DEFAULT_FONT_SIZE);
  const lines = plainText(foreign)
    .split("\n")
    .flatMap((paragraph) => wrap(paragraph, mayWrap ? columns : Infinity));
  const style = `text-anchor:middle;stroke:none${fontSize ? `;font-size:${fontSize}px` : ""}${color ? `;fill:${color}` : ""}`;
  const texts = (width > 0 && height > 0 ? lines : []).map((line, index) => {
    const dy = `${(index - (lines.length - 1) / 2) * LINE_HEIGHT + BASELINE_DROP}em`;
    return createElement("text", { x: x + width / 2, y: y + height / 2, dy, style }, [line]);
  });
  return createElement("g", { transform: foreign.attributes.get("transform") ?? "" }, texts);
}

export function replaceForeignObjects(root: XmlElement, warnings: Warnings): void {
  for (const parent of allElements(root)) {
    const hasFallback = parent.name === "switch" && childElements(parent).length > 1;
    parent.children = parent.children.flatMap((child) => {
      if (typeof child === "string" || child.name !== "foreignObject") return child;
      if (plainText(child).trim() !== "")
        warnings.add("HTML inside an SVG image is shown as plain text, except in SVG output.");
      return hasFallback ? [] : toText(child);
    });
  }
}
