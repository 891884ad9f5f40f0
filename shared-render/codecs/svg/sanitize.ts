/** Leaves of an SVG only what draws: elements from a fixed list, and references to itself or to data that was checked. */

import { quote } from "../../errors.ts";
import type { Warnings } from "../../warnings.ts";
import { decodeDataUrl, isDataUrl, mediaTypeOf, toDataUrl } from "../data-url.ts";
import type { EncodedImage } from "../image.ts";
import { sniffFont } from "../sniff.ts";
import { cleanCss } from "./css.ts";
import { linksToFonts, withoutFontLinks } from "./font-links.ts";
import { HTML_NAMESPACE, SVG_NAMESPACE, textOf, type XmlElement, type XmlNode } from "./tree.ts";

const names = (list: string): Set<string> => new Set(list.split(/\s+/));

const ANIMATIONS = names("animate animateMotion animateTransform set");
const SVG_ELEMENTS = names(`a circle clipPath defs desc ellipse feBlend feColorMatrix feComponentTransfer feComposite
  feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG
  feFuncR feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting feSpotLight
  feTile feTurbulence filter foreignObject g image line linearGradient marker mask mpath path pattern polygon polyline
  radialGradient rect stop style svg switch symbol text textPath title tspan use view ${[...ANIMATIONS].join(" ")}`);
const HTML_ELEMENTS = names(`a article b big blockquote body br caption center code col colgroup dd del div dl dt em
  font footer h1 h2 h3 h4 h5 h6 header hr html i img ins kbd label li main mark ol p pre s section small span strike
  strong style sub sup table tbody td tfoot th thead tr tt u ul`);
const IMAGE_HOLDERS = names("image feImage img");
const ADDRESS_ATTRIBUTES = names("href src");
const OTHER_LOADING_ATTRIBUTES = names("srcset background ping manifest cite longdesc attributionsrc");

export type NestedImageReader = (bytes: Uint8Array) => EncodedImage;

export class Sanitizer {
  readonly #warnings: Warnings;
  readonly #readNested: NestedImageReader;
  #hasText = false;
  #hadFontLinks = false;
  #holdsLinkingImage = false;

  constructor(warnings: Warnings, readNested: NestedImageReader) {
    this.#warnings = warnings;
    this.#readNested = readNested;
  }

  /** Whether what was cleaned may have text in a font of the editor's that it only linked to. */
  get linksToFonts(): boolean {
    return (this.#hasText && this.#hadFontLinks) || this.#holdsLinkingImage;
  }

  #removed(what: string): undefined {
    this.#warnings.add(`An SVG image held ${what}, which was removed.`);
  }

  readonly removedReference = (): undefined => this.#removed("a reference to something outside it");

  /** Data is written again from what was checked, under the media type that it really has. */
  #data(url: string): string | undefined {
    try {
      const bytes = decodeDataUrl(url);
      const font = sniffFont(bytes);
      if (font) return toDataUrl(`font/${font}`, bytes);
      const image = this.#readNested(bytes);
      this.#holdsLinkingImage ||= linksToFonts(image);
      return toDataUrl(mediaTypeOf(image), image.bytes);
    } catch (error) {
      return this.#removed(`data that cannot be read (${(error as Error).message})`);
    }
  }

  #address(url: string, takesData: boolean): string | undefined {
    if (url.startsWith("#")) return url;
    if (takesData && isDataUrl(url)) return this.#data(url);
    if (/^javascript:/i.test(url)) return this.#removed("a script");
    return url === "" ? undefined : this.removedReference();
  }

  #css(css: string): string {
    return cleanCss(css, (url) => this.#address(url, true), this.removedReference);
  }

  #sheet(sheet: string): string {
    const unlinked = withoutFontLinks(sheet);
    this.#hadFontLinks ||= unlinked !== sheet;
    return this.#css(unlinked);
  }

  #attribute(element: XmlElement, name: string, value: string): string | undefined {
    const lowerCase = name.toLowerCase();
    if (lowerCase.startsWith("on")) return this.#removed("an event handler");
    if (OTHER_LOADING_ATTRIBUTES.has(lowerCase)) return this.removedReference();
    if (ADDRESS_ATTRIBUTES.has(lowerCase)) return this.#address(value.trim(), IMAGE_HOLDERS.has(element.name));
    return value.includes("(") ? this.#css(value) : value;
  }

  #keeps({ namespace, name, attributes }: XmlElement): boolean {
    const known = namespace === SVG_NAMESPACE ? SVG_ELEMENTS : namespace === HTML_NAMESPACE ? HTML_ELEMENTS : undefined;
    if (name === "script") this.#removed("a script");
    else if (ANIMATIONS.has(name) && /^\s*on|href|src/i.test(attributes.get("attributeName") ?? "")) {
      this.#removed("an animation of a link or an event handler");
    } else if (known?.has(name)) return true;
    // Editors' own namespaces and metadata draw nothing, so they are dropped without a warning.
    else if (known ? name !== "metadata" : name === "math") this.#removed(`the element ${quote(name)}`);
    return false;
  }

  /** Cleans in place. */
  clean(element: XmlElement): void {
    for (const [name, value] of element.attributes) {
      const kept = this.#attribute(element, name, value);
      if (kept === undefined) element.attributes.delete(name);
      else element.attributes.set(name, kept);
    }
    // A comment or a child element may split a word of a style sheet, so it is cleaned as one text.
    if (element.name === "style") element.children = [this.#sheet(textOf(element))];
    this.#hasText ||= element.name === "text";
    element.children = element.children.filter((child: XmlNode) => typeof child === "string" || this.#keeps(child));
    for (const child of element.children) if (typeof child !== "string") this.clean(child);
  }
}
