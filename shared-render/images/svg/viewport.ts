import { parseColor } from "../../color.ts";
import { declaredValue } from "./css.ts";
import { StyleSheet, subjectOf } from "./selectors.ts";
import { createElement, type XmlElement } from "./tree.ts";

/** The image in an outer SVG that stretches it to any size, whatever its own rule for fitting. */
export function inViewport(root: XmlElement): XmlElement {
  const viewBox = `0 0 ${root.attributes.get("width")} ${root.attributes.get("height")}`;
  const background = declaredBackground(root);
  const backdrop = background
    ? [createElement("rect", { width: "100%", height: "100%", style: `fill:${background};stroke:none` })]
    : [];
  root.attributes.delete("x");
  root.attributes.delete("y");
  root.attributes.set("overflow", "visible");
  return createElement("svg", { viewBox, preserveAspectRatio: "none" }, [...backdrop, root]);
}

/** Browsers paint the root's CSS background. */
function declaredBackground(root: XmlElement): string | undefined {
  const declarations = [
    ...new StyleSheet(root).declarationsFor(subjectOf(root, undefined)),
    root.attributes.get("style"),
  ].join(";");
  const value = declaredValue(declarations, "background-color") ?? declaredValue(declarations, "background");
  return value && parseColor(value) ? value : undefined;
}
