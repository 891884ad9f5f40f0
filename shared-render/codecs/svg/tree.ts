/** A small XML tree, and the writer for it. */

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";
export const XLINK_NAMESPACE = "http://www.w3.org/1999/xlink";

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
