/** Rewrites the CSS that browsers know and resvg does not. */
import { allElements, childElements, textOf, type XmlElement } from "./tree.ts";

/** A function's argument, with at most one level of brackets in it. */
const ARGUMENT = String.raw`(?:[^(),]|\([^()]{0,99}\)){1,99}`;
const VARIABLE = new RegExp(String.raw`var\(\s*(--[\w-]+)\s*(?:,(${ARGUMENT}))?\)`, "g");
const LIGHT_DARK = new RegExp(String.raw`light-dark\((${ARGUMENT}),${ARGUMENT}\)`, "g");
const VARIABLE_DECLARATION = /(?<![\w-])(--[\w-]+)\s*:([^;}]{1,200})/g;
const FONT_SHORTHAND = /(?<![\w-])font\s*:([^;}]{1,300})/g;
const FONT_SIZE = /(?:^|\s)([\d.]+(?:px|pt|r?em|%))(?:\s*\/\s*\S+)?\s/;
const FONT_FAMILY = /(?<![\w-])font-family\s*:([^;}]*)/g;
const CONDITIONAL_RULE = /@media[^{]{0,200}(?:print|dark)[^{]{0,200}\{(?:[^{}]|\{[^{}]*\}){0,2000}\}/g;
const MAX_VARIABLE_DEPTH = 3;
const MAX_SUBSTITUTED_CHARACTERS = 1_000_000;

function editStyles(root: XmlElement, edit: (css: string, attribute: string | undefined) => string): void {
  for (const element of allElements(root)) {
    if (element.name === "style") element.children = [edit(textOf(element), undefined)];
    for (const [name, value] of element.attributes)
      if (name !== "href") element.attributes.set(name, edit(value, name));
  }
}

function expandFont(whole: string, value: string): string {
  const size = FONT_SIZE.exec(value);
  if (!size) return whole;
  const keywords = value.slice(0, size.index);
  const weight = /bold|[1-9]00/.exec(keywords)?.[0] ?? "normal";
  const style = /italic|oblique/.exec(keywords)?.[0] ?? "normal";
  return `font-style:${style};font-weight:${weight};font-size:${size[1]};font-family:${value.slice(size.index + size[0].length)}`;
}

/** A variable has the first value that the file gives it, whichever element that was for. */
export function simplifyStyles(root: XmlElement): void {
  const variables = new Map<string, string>();
  editStyles(root, (source, attribute) => {
    const css = attribute ? source : source.replace(CONDITIONAL_RULE, " ").replaceAll(":root", "svg");
    for (const [, name, value] of css.matchAll(VARIABLE_DECLARATION))
      if (!variables.has(name)) variables.set(name, value.trim());
    return css;
  });
  let charactersLeft = MAX_SUBSTITUTED_CHARACTERS;
  const substitute = (whole: string, name: string, fallback?: string): string => {
    const value = variables.get(name) ?? fallback?.trim() ?? whole;
    charactersLeft -= value.length;
    if (charactersLeft < 0) throw new Error("the SVG's style variables expand too far");
    return value;
  };
  editStyles(root, (source) => {
    let css = source;
    for (let depth = 0; depth < MAX_VARIABLE_DEPTH; depth++) css = css.replace(VARIABLE, substitute);
    return css.replace(LIGHT_DARK, "$1").replace(FONT_SHORTHAND, expandFont).replaceAll("!important", "");
  });
}

/** Replaces each list of font families with the one name that `choose` gives. */
export function replaceFontFamilies(root: XmlElement, choose: (families: string[]) => string): void {
  const chosen = (list: string): string => `'${choose(list.split(",").map(plainFamily))}'`;
  editStyles(root, (css, attribute) => {
    if (attribute === "font-family") return css === "inherit" ? css : chosen(css);
    return css.replace(FONT_FAMILY, (whole, list: string) =>
      list.trim() === "inherit" ? whole : `font-family:${chosen(list)}`,
    );
  });
}

export function isMonospace(family: string): boolean {
  return /mono|courier|consol|menlo|monaco|cascadia|code/i.test(family);
}

export function plainFamily(family: string): string {
  return family.replace(/["']/g, "").trim().toLowerCase();
}

/** resvg does not hand a baseline down to the spans of a text, and loses thin lines that ask for crisp edges. */
export function mendInheritance(element: XmlElement, inherited?: string): void {
  const { name, attributes } = element;
  const baseline = attributes.get("dominant-baseline") ?? inherited;
  if (baseline && /^t(?:ext|span)$/.test(name)) attributes.set("dominant-baseline", baseline);
  if (name === "line") attributes.set("shape-rendering", "geometricPrecision");
  for (const child of childElements(element)) mendInheritance(child, baseline);
}
