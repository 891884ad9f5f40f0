/** Works out the styles that text needs, for the text that we set ourselves. */
import { StyleSheet, type Subject } from "./selectors.ts";
import { parseLength } from "./size.ts";
import { SVG_NAMESPACE, type XmlElement } from "./tree.ts";

/** By property. "font-size" is always there, as a number of pixels. */
export type Style = Readonly<Record<string, string | undefined>>;

const DEFAULT_FONT_SIZE = 16;
const FONT_UNITS: Record<string, number> = { em: 1, ex: 0.53, "%": 0.01 };
const MAX_VALUE_LENGTH = 200;
const INHERITED =
  `color fill stroke font-family font-size font-style font-weight line-height letter-spacing word-spacing
  text-align text-anchor text-decoration white-space direction dominant-baseline writing-mode visibility`.split(/\s+/);
const PROPERTIES = new Set([...INHERITED, "background", "background-color", "display"]);
/** A browser's own style sheet. */
const HTML_DEFAULTS: [tags: RegExp, declarations: string][] = [
  [/^(?:html|body|div|p|h\d|ul|ol|li|dl|d[td]|table|tr|pre|blockquote|center|section|header|footer)$/, "display:block"],
  [/^(?:b|strong|th|h\d)$/, "font-weight:bold"],
  [/^(?:i|em)$/, "font-style:italic"],
  [/^(?:u|ins)$/, "text-decoration:underline"],
  [/^(?:s|strike|del)$/, "text-decoration:line-through"],
  [/^(?:code|kbd|pre|tt)$/, "font-family:monospace"],
  [/^(?:small|sub|sup)$/, "font-size:83%"],
  [/^pre$/, "white-space:pre"],
  [/^center$/, "text-align:center"],
  [/^style$/, "display:none"],
];

/** A length in pixels, which may be relative to a font size. */
export function lengthIn(value: string | undefined, fontSize: number): number | undefined {
  const [, share, unit] = /^([\d.]+)(em|ex|%)$/.exec(value ?? "") ?? [];
  return unit ? fontSize * Number(share) * FONT_UNITS[unit] || 0 : parseLength(value);
}

export function isBold(style: Style): boolean {
  return /bold|[6-9]00/.test(style["font-weight"] ?? "");
}

export function isItalic(style: Style): boolean {
  return /italic|oblique/.test(style["font-style"] ?? "");
}

/** Defaults and presentation attributes, which every style sheet overrides. */
function presentationOf({ namespace, name, attributes }: XmlElement): string[] {
  if (namespace === SVG_NAMESPACE || name === "font") {
    return [...attributes].flatMap(([key, value]) => (PROPERTIES.has(key) ? `${key}:${value}` : []));
  }
  return HTML_DEFAULTS.flatMap(([tags, declarations]) => (tags.test(name) ? declarations : []));
}

export class Cascade {
  readonly #sheet: StyleSheet;
  readonly #styles = new Map<Subject, Style>();

  constructor(root: XmlElement) {
    this.#sheet = new StyleSheet(root);
  }

  styleOf(subject: Subject): Style {
    const style = this.#styles.get(subject) ?? this.#compute(subject);
    this.#styles.set(subject, style);
    return style;
  }

  #compute(subject: Subject): Style {
    const { element, parent } = subject;
    const above = parent ? this.styleOf(parent) : {};
    const style = Object.fromEntries(INHERITED.map((property) => [property, above[property]]));
    const blocks = [...presentationOf(element), ...this.#sheet.rankedFor(subject), element.attributes.get("style")];
    for (const declaration of blocks.join(";").split(";")) {
      const [property, value] = declaration.split(":", 2).map((part) => part.replace("!important", "").trim());
      if (!PROPERTIES.has(property) || !value || value.length > MAX_VALUE_LENGTH) continue;
      style[property] = value === "inherit" ? above[property] : value;
    }
    const inheritedSize = Number(above["font-size"] ?? DEFAULT_FONT_SIZE);
    style["font-size"] = String(lengthIn(style["font-size"], inheritedSize) ?? inheritedSize);
    return style;
  }
}
