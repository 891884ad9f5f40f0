/** Makes resvg treat the root element as a browser treats an image's. */
import { type Color, parseColor } from "../../color.ts";
import { boxAt, heightOf, transformBox, widthOf } from "../../geometry/box.ts";
import { invert } from "../../geometry/matrix.ts";
import { declaredValue } from "./css.ts";
import { viewBoxMatrix } from "./outlines.ts";
import { StyleSheet, subjectOf } from "./selectors.ts";
import { createElement, numbersIn, type XmlElement } from "./tree.ts";

/** Lets the image stretch to any size, keeping the margins that its own rule for fitting gives it at its own. */
export function makeStretchable(root: XmlElement): void {
  const { attributes } = root;
  const [[width], [height], [x, y, across, down]] = ["width", "height", "viewBox"].map((name) => numbersIn(root, name));
  const shown = transformBox(invert(viewBoxMatrix(root, { width, height })), boxAt(0, 0, width, height));
  attributes.set("preserveAspectRatio", "none");
  if (Math.abs((widthOf(shown) * down) / (heightOf(shown) * across) - 1) < 1e-3) return;
  // Percentages inside must still refer to the original view box.
  const viewport = { x, y, width: across, height: down, viewBox: `${x} ${y} ${across} ${down}`, overflow: "visible" };
  root.children = [createElement("svg", viewport, root.children)];
  attributes.set("viewBox", `${shown.left} ${shown.top} ${widthOf(shown)} ${heightOf(shown)}`);
}

export function backgroundOf(root: XmlElement): Color | undefined {
  const fromSheets = new StyleSheet(root).declarationsFor(subjectOf(root, undefined));
  const declarations = [...fromSheets, root.attributes.get("style")].join(";");
  return parseColor(declaredValue(declarations, "background-color") ?? declaredValue(declarations, "background") ?? "");
}
