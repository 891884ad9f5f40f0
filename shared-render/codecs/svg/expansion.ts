/** Weighs an SVG as it is once its references are followed. A few hundred bytes of them can stand for a billion shapes. */
import { referencedIds } from "./css.ts";
import { StyleSheet, type Subject, subjectOf } from "./selectors.ts";
import { childElements, HTML_NAMESPACE, type XmlElement } from "./tree.ts";

/** A weight of one is an element, or this much of something else. */
const TEXT_CHARACTERS = 1 / 3;
const ATTRIBUTE_CHARACTERS = 100;
const PAIRS_OF_SPANS = 200;
const MATCHING_STEPS = 200;
/** References may add this much weight, and also multiply the file's own. */
const FREE_WEIGHT = 20_000;
const MAX_GROWTH = 8;
const MAX_CHAIN_LENGTH = 400;
/** Copying a gradient's stop is this much of the work of an element. */
const GRADIENT_SHARE = 0.05;
/** These point at an element without drawing it. */
const POINTERS = /^(?:a|set|animate.*)$/;
const TEXT_HOLDERS = new Set(["text", "tspan", "textPath"]);

interface Entry {
  weight: number;
  /** The ids that its styles name. */
  styleIds: string[];
}

interface Total {
  weight: number;
  elements: number;
  vertices: number;
}

function ownWeight({ namespace, name, attributes, children }: XmlElement): number {
  let weight = 1;
  for (const [key, value] of attributes) if (key !== "href") weight += value.length / ATTRIBUTE_CHARACTERS;
  if (TEXT_HOLDERS.has(name) || name === "foreignObject" || (namespace === HTML_NAMESPACE && name !== "style"))
    for (const child of children) if (typeof child === "string") weight += child.length / TEXT_CHARACTERS;
  return weight;
}

class Scales {
  readonly #entries = new Map<XmlElement, Entry>();
  readonly #byId = new Map<string, XmlElement[]>();
  readonly #totals = new Map<XmlElement, Total | "open">();
  readonly #sheet: StyleSheet;
  #hasMidMarkers = false;
  #inheritsEffects = false;
  unexpanded = 0;

  constructor(root: XmlElement) {
    this.#sheet = new StyleSheet(root);
    this.#index(subjectOf(root, undefined));
  }

  #index(subject: Subject): void {
    const { element } = subject;
    const stepsBefore = this.#sheet.steps;
    const styles = this.#sheet.declarationsFor(subject);
    for (const [name, value] of element.attributes)
      if (name !== "href" && /url\(#|inherit/.test(value)) styles.push(`${name}:${value}`);
    this.#hasMidMarkers ||= styles.some((style) => /marker(?:-mid)?\s*:\s*url/.test(style));
    this.#inheritsEffects ||= styles.some((style) => /(?:mask|clip-path|filter)\s*:\s*inherit/.test(style));
    const weight = ownWeight(element) + (this.#sheet.steps - stepsBefore) / MATCHING_STEPS;
    this.#entries.set(element, { weight, styleIds: styles.flatMap(referencedIds) });
    this.unexpanded += weight;
    const id = element.attributes.get("id");
    if (id !== undefined) this.#byId.get(id)?.push(element) ?? this.#byId.set(id, [element]);
    for (const child of childElements(element)) this.#index(subjectOf(child, subject));
  }

  /** Viewers differ on which of several elements with one id is meant. */
  #targets(id: string): XmlElement[] {
    const all = this.#byId.get(id) ?? [];
    return all.length > 2 ? [all[0], all[all.length - 1]] : all;
  }

  /** How often a definition is drawn for an element. Paint and markers are inherited by all that is inside it. */
  #uses({ name }: XmlElement, { elements, vertices }: Total): number {
    if (name === "marker") return this.#hasMidMarkers ? elements + vertices : elements;
    if (name.endsWith("Gradient")) return GRADIENT_SHARE * elements;
    return name === "pattern" || this.#inheritsEffects ? elements : 1;
  }

  total(element: XmlElement, chain: number): Total {
    const known = this.#totals.get(element);
    if (known === "open" || chain > MAX_CHAIN_LENGTH) throw new Error("the SVG refers to itself without end");
    if (known) return known;
    this.#totals.set(element, "open");
    const { attributes, name } = element;
    const { weight = 0, styleIds = [] } = this.#entries.get(element) ?? {};
    const total = { weight, elements: 1, vertices: (attributes.get("d") ?? attributes.get("points") ?? "").length / 2 };
    const href = attributes.get("href");
    const copies = href?.startsWith("#") && !POINTERS.test(name);
    for (const part of [...childElements(element), ...(copies ? this.#targets(href?.slice(1) ?? "") : [])]) {
      const inner = this.total(part, chain + 1);
      total.weight += inner.weight;
      total.elements += inner.elements;
      total.vertices += inner.vertices;
    }
    // resvg shapes a whole text again for each of its spans.
    if (name === "text") total.weight += total.elements ** 2 / PAIRS_OF_SPANS;
    for (const target of styleIds.flatMap((id) => this.#targets(id))) {
      total.weight += this.#uses(target, total) * this.total(target, chain + 1).weight;
    }
    this.#totals.set(element, total);
    return total;
  }
}

/** Throws when the weight is out of proportion to the file. */
export function weighExpansion(root: XmlElement): number {
  const scales = new Scales(root);
  const { weight } = scales.total(root, 0);
  if (weight <= FREE_WEIGHT + MAX_GROWTH * scales.unexpanded) return weight;
  throw new Error("the SVG's references expand to too many shapes");
}
