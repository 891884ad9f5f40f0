import { SaxesParser, type SaxesTagNS } from "saxes";
import { childElements, createElement, SVG_NAMESPACE, XLINK_NAMESPACE, type XmlElement } from "./tree.ts";

const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const MAX_NESTING_DEPTH = 128;
const MAX_ELEMENTS = 50_000;
const MAX_ENTITY_CHARACTERS = 1_000_000;
const ENTITY_DECLARATION = /<!ENTITY\s+([^\s<]+)\s+(?:"([^"]*)"|'([^']*)')?/g;
const [QUOTE, TAG_END] = [0x22, 0x3e];
/** Base64 can be most of a file, and the parser is slow with it. So it is taken out, and a number stands for it. */
const BASE64 = /;base64,[\w+/=]+/g;
const BASE64_NUMBER = /;base64,\uE000(\d+)\uE000/g;

function withoutBase64(source: string): { text: string; restore: (value: string) => string } {
  const runs: string[] = [];
  const text = source.replace(BASE64, (run) => `;base64,\uE000${runs.push(run) - 1}\uE000`);
  let charactersLeft = source.length + MAX_ENTITY_CHARACTERS;
  const runOf = (whole: string, index: string): string => {
    const run = runs[Number(index)] ?? whole;
    charactersLeft -= run.length;
    if (charactersLeft < 0) throw new Error("the SVG's entities expand too far");
    return run;
  };
  return { text, restore: (value) => (runs.length > 0 ? value.replace(BASE64_NUMBER, runOf) : value) };
}

function toElement(tag: SaxesTagNS, restore: (value: string) => string): XmlElement {
  const attributes = new Map<string, string>();
  for (const { uri, local, name, value } of Object.values(tag.attributes)) {
    if (uri === "" || (uri === XLINK_NAMESPACE && local === "href" && !attributes.has("href")))
      attributes.set(local, restore(value));
    else if (uri === XML_NAMESPACE && local !== "base") attributes.set(name, restore(value));
  }
  return { namespace: tag.uri || SVG_NAMESPACE, name: tag.local, attributes, children: [] };
}

/** Illustrator declares its namespaces and styles as entities. One that names a file stands for nothing. */
function declareEntities(doctype: string, entities: Record<string, string>, onExternal: () => void): void {
  let charactersLeft = MAX_ENTITY_CHARACTERS;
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
export function parseXml(source: string, onExternal: () => void = () => {}): XmlElement {
  const { text, restore } = withoutBase64(source);
  // Excalidraw forgives a missing namespace, and SVG copied out of HTML often lacks that of `xlink` too.
  const parser = new SaxesParser({ xmlns: true, additionalNamespaces: { xlink: XLINK_NAMESPACE } });
  const open = [createElement("document", {})];
  let count = 0;
  const addText = (characters: string): void => void open[open.length - 1].children.push(restore(characters));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", (doctype) => declareEntities(doctype, parser.ENTITIES, onExternal));
  parser.on("processinginstruction", ({ target }) => target === "xml-stylesheet" && onExternal());
  parser.on("opentag", (tag) => {
    if (open.length > MAX_NESTING_DEPTH)
      throw new Error(`the SVG is nested more than ${MAX_NESTING_DEPTH} levels deep`);
    if (++count > MAX_ELEMENTS) throw new Error(`the SVG has more than ${MAX_ELEMENTS} elements`);
    const element = toElement(tag, restore);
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

/** The root of what `writeXml` wrote, without its children. */
export function parseRootTag(bytes: Uint8Array): XmlElement {
  let end = 0;
  for (let isQuoted = false; end < bytes.length && (isQuoted || bytes[end] !== TAG_END); end++) {
    if (bytes[end] === QUOTE) isQuoted = !isQuoted;
  }
  return parseXml(`${new TextDecoder().decode(bytes.subarray(0, end)).replace(/\/$/, "")}/>`);
}
