/** A small XML tree, with the parser and writer for it. */
import { SaxesParser, type SaxesTagNS } from "saxes";

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
const XLINK_NAMESPACE = "http://www.w3.org/1999/xlink";
const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

const DEEPEST_NESTING = 128;
const MOST_ELEMENTS = 50_000;
const MOST_ENTITY_CHARACTERS = 1_000_000;
const ENTITY_DECLARATION = /<!ENTITY\s+([^\s<]+)\s+(?:"([^"]*)"|'([^']*)')?/g;
const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};

export interface XmlElement {
  namespace: string;
  name: string;
  /** `xlink:href` is kept as `href`. Attributes of editors' own namespaces, which draw nothing, are left out. */
  attributes: Map<string, string>;
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

export function createElement(
  name: string,
  attributes: Record<string, string | number>,
  children: XmlNode[] = [],
): XmlElement {
  const entries = Object.entries(attributes).map(([key, value]) => [key, String(value)] as const);
  return { namespace: SVG_NAMESPACE, name, attributes: new Map(entries), children };
}

export function childElements({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => typeof child !== "string");
}

/** The element and all below it, in document order. */
export function allElements(element: XmlElement, found: XmlElement[] = []): XmlElement[] {
  found.push(element);
  for (const child of element.children) if (typeof child !== "string") allElements(child, found);
  return found;
}

export function textOf(node: XmlNode): string {
  return typeof node === "string" ? node : node.children.map(textOf).join("");
}

function toElement(tag: SaxesTagNS): XmlElement {
  const attributes = new Map<string, string>();
  for (const { uri, local, name, value } of Object.values(tag.attributes)) {
    if (uri === "" || (uri === XLINK_NAMESPACE && local === "href" && !attributes.has("href")))
      attributes.set(local, value);
    else if (uri === XML_NAMESPACE && local !== "base") attributes.set(name, value);
  }
  return { namespace: tag.uri || SVG_NAMESPACE, name: tag.local, attributes, children: [] };
}

/** Illustrator declares its namespaces and styles as entities. One that names a file stands for nothing. */
function declareEntities(doctype: string, entities: Record<string, string>, onExternal: () => void): void {
  let charactersLeft = MOST_ENTITY_CHARACTERS;
  for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(ENTITY_DECLARATION)) {
    if (name in entities) continue;
    const literal = doubleQuoted ?? singleQuoted;
    if (literal === undefined) onExternal();
    const value = (literal ?? "").replace(/&([^\s&;]+);/g, (whole, inner: string) => entities[inner] ?? whole);
    const get = (): string => {
      charactersLeft -= value.length;
      if (charactersLeft < 0) throw new Error("the SVG's entities expand too far");
      return value;
    };
    Object.defineProperty(entities, name, { get });
  }
}

/** `onExternal` is told of each style sheet or entity that lies outside the file. */
export function parseXml(text: string, onExternal: () => void = () => {}): XmlElement {
  // Excalidraw forgives a missing namespace, and SVG copied out of HTML often lacks that of `xlink` too.
  const parser = new SaxesParser({ xmlns: true, additionalNamespaces: { xlink: XLINK_NAMESPACE } });
  const open = [createElement("document", {})];
  let count = 0;
  const addText = (characters: string): void => void open[open.length - 1].children.push(characters);
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", (doctype) => declareEntities(doctype, parser.ENTITIES, onExternal));
  parser.on("processinginstruction", ({ target }) => target === "xml-stylesheet" && onExternal());
  parser.on("opentag", (tag) => {
    if (open.length > DEEPEST_NESTING) throw new Error(`the SVG is nested more than ${DEEPEST_NESTING} levels deep`);
    if (++count > MOST_ELEMENTS) throw new Error(`the SVG has more than ${MOST_ELEMENTS} elements`);
    const element = toElement(tag);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("error", (cause) => {
    throw new Error(`the SVG is not well-formed XML at ${cause.message.slice(0, 80).replace(/\.$/, "")}`, { cause });
  });
  parser.write(text).close();
  return childElements(open[0])[0];
}

function writeNode(node: XmlNode, inherited: string): string {
  if (typeof node === "string") return node.replace(/[&<>]/g, (character) => ESCAPES[character]);
  let tag = node.namespace === inherited ? node.name : `${node.name} xmlns="${node.namespace}"`;
  if (inherited === "") tag += ` xmlns:xlink="${XLINK_NAMESPACE}"`;
  for (const [name, value] of node.attributes) {
    // Every viewer knows the older spelling.
    tag += ` ${name === "href" ? "xlink:href" : name}="${value.replace(/[&<"\n\t]/g, (character) => ESCAPES[character])}"`;
  }
  const content = node.children.map((child) => writeNode(child, node.namespace)).join("");
  return content === "" ? `<${tag}/>` : `<${tag}>${content}</${node.name}>`;
}

export function writeXml(root: XmlElement): Uint8Array {
  return new TextEncoder().encode(writeNode(root, ""));
}

export function numbersIn({ attributes }: XmlElement, name: string): number[] {
  return (
    attributes
      .get(name)
      ?.match(/-?\.?\d[\d.]*(?:e[+-]?\d+)?/gi)
      ?.map(Number.parseFloat) ?? []
  );
}
