/** Makes resvg treat the root element as a browser treats an image's, and the viewports inside it too. */
import { type Color, parseColor } from "../../color.ts";
import { boxAt, heightOf, transformBox, widthOf } from "../../geometry/box.ts";
import { invert } from "../../geometry/matrix.ts";
import { declaredValue } from "./css.ts";
import { viewBoxMatrix } from "./outlines.ts";
import { StyleSheet, subjectOf } from "./selectors.ts";
import { allElements, childElements, createElement, numbersIn, type XmlElement } from "./tree.ts";

const SIDES = ["width", "height"];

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

/** As in the editor's exports. Nothing can overflow then, and a clip would cost a layer. */
function isFilledByImage(viewport: XmlElement): boolean {
  const [only, other] = childElements(viewport);
  if (only?.name !== "image" || other || viewport.attributes.has("viewBox")) return false;
  const { attributes } = only;
  return (
    SIDES.every((side) => attributes.get(side) === "100%") &&
    !["x", "y", "transform"].some((name) => attributes.has(name))
  );
}

/**
 * resvg gets a viewport right only when it is an `<svg>` with a size, drawn where it stands: in a symbol it takes a
 * percentage to be of the whole picture. So each `<use>` of a viewport gets such an `<svg>` of its own.
 */
export function spellOutViewports(root: XmlElement): void {
  const elements = allElements(root);
  const viewports = elements.filter((each) => each !== root && (each.name === "symbol" || each.name === "svg"));
  const byAddress = new Map(viewports.toReversed().map((each) => [`#${each.attributes.get("id")}`, each]));
  const contentIds = new Map<XmlElement, string>();
  const definitions = createElement("defs", {});
  for (const each of viewports) if (isFilledByImage(each)) each.attributes.set("overflow", "visible");
  for (const { attributes } of viewports)
    for (const side of SIDES) attributes.set(side, attributes.get(side) ?? "100%");
  for (const [index, { name, attributes }] of elements.entries()) {
    const shown = name === "use" && byAddress.get(attributes.get("href") ?? "");
    if (!shown) continue;
    const id = `used-viewport-${index}`;
    if (!contentIds.has(shown)) {
      contentIds.set(shown, `${id}-content`);
      shown.children = [createElement("g", { id: `${id}-content` }, shown.children)];
    }
    const content = createElement("use", { href: `#${contentIds.get(shown)}` });
    const viewport = createElement("svg", { ...Object.fromEntries(shown.attributes), id }, [content]);
    for (const side of SIDES) {
      viewport.attributes.set(side, attributes.get(side) ?? shown.attributes.get(side) ?? "");
      attributes.delete(side);
    }
    definitions.children.push(viewport);
    attributes.set("href", `#${id}`);
  }
  root.children.push(definitions);
}
