/** Puts what was found into words: a whole outline, and a summary of bounded length. */
import { append } from "../lists.ts";
import type { SceneElement } from "../read/scene.ts";

/** A frame, a shape with a name, or anything that an arrow joins. */
export interface DescribedNode {
  id: string;
  /** The element's type. */
  type: string;
  /** On one line. Empty when it has none. */
  label: string;
  /** The id of the node that it lies in. */
  parent: string | undefined;
}

export interface DescribedEdge {
  id: string;
  /** Ids of nodes. A single arrowhead is at `to`. */
  from: string;
  to: string;
  label: string;
  direction: "forward" | "both" | "none";
  /** An end was judged by where it lies, and not by a binding in the file. */
  inferred: boolean;
}

/** A text that labels nothing. */
export interface DescribedText {
  id: string;
  text: string;
  parent: string | undefined;
}

/** Each list is in reading order. */
export interface Graph {
  /** The loose text that stands above all else, if there is one. */
  heading: string | undefined;
  nodes: DescribedNode[];
  edges: DescribedEdge[];
  texts: DescribedText[];
}

const MAX_SUMMARY_LENGTH = 500;
/** A label is repeated for each of its edges, so it is cut there. */
const MAX_NAME_LENGTH = 80;
const MAX_INDENT = 12;
const SIGNS = { forward: "→", both: "↔", none: "—" };
const TYPE_NAMES: Record<string, string> = { freedraw: "pen stroke", stickynote: "sticky note", magicframe: "frame" };
/** More than a stray letter or a bare number. One character is a word in Chinese, and so is an emoji. */
const HAS_WORDS =
  /\p{L}\S*[\p{L}\p{M}\p{N}+#]|\p{N}(?:\S*| )[\p{L}\p{Sc}%°]|\p{Sc} ?\p{N}|\p{N}\S+\p{N}|[\p{Ideographic}\p{sc=Hangul}\p{Extended_Pictographic}]/u;

function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

function nameOf({ label, type }: DescribedNode): string {
  return label || `(${TYPE_NAMES[type] ?? type})`;
}

function edgeWording({ nodes }: Graph): (edge: DescribedEdge) => string {
  const names = new Map(nodes.map((node) => [node.id, cut(nameOf(node), MAX_NAME_LENGTH)]));
  return ({ from, to, label, direction }) =>
    `${names.get(from)} ${SIGNS[direction]} ${names.get(to)}${label && `: ${label}`}`;
}

/** All that can be said of a picture without words. */
export function countsByType(shown: readonly SceneElement[]): string {
  const counts = new Map<string, number>();
  for (const { type } of shown) if (type !== "text") counts.set(type, (counts.get(type) ?? 0) + 1);
  const listed = [...counts].map(([type, count]) => `${count} ${TYPE_NAMES[type] ?? type}${count > 1 ? "s" : ""}`);
  if (listed.length > 0) return `A drawing of ${listed.join(", ")}.`;
  return shown.length > 0 ? "A drawing with no words to read." : "The drawing is empty.";
}

export function outlineOf(graph: Graph, shown: readonly SceneElement[]): string {
  const children = new Map<string | undefined, (DescribedNode | DescribedText)[]>();
  for (const item of [...graph.nodes, ...graph.texts]) append(children, item.parent, item);
  const top = children.get(undefined) ?? [];
  const shapes: string[] = [];
  // A stack, because shapes may be nested deeper than calls can be.
  const waiting = top.flatMap((item) => ("type" in item ? { item, depth: 0 } : [])).reverse() as Nested[];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { item, depth } = next;
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    if ("text" in item) {
      shapes.push(`${indent}- “${item.text}”`);
      continue;
    }
    const kind = item.type === "rectangle" || item.label === "" ? "" : ` (${TYPE_NAMES[item.type] ?? item.type})`;
    shapes.push(`${indent}- ${nameOf(item)}${kind}`);
    for (const child of children.get(item.id)?.toReversed() ?? []) waiting.push({ item: child, depth: depth + 1 });
  }
  const sections = {
    Shapes: shapes,
    Connections: graph.edges.map(edgeWording(graph)).map((edge) => `- ${edge}`),
    Text: top.flatMap((item) => ("text" in item ? `- ${item.text}` : [])),
  };
  const filled = Object.entries(sections).filter(([, lines]) => lines.length > 0);
  const text = filled.map(([title, lines]) => `${title}:\n${lines.join("\n")}`).join("\n\n");
  return text || countsByType(shown);
}

interface Nested {
  item: DescribedNode | DescribedText;
  depth: number;
}

/**
 * Alt text: the heading and the containers, then the connections between named things, then the other words.
 * `ownLabels` are told however short they are.
 */
export function summaryOf(graph: Graph, shown: readonly SceneElement[], ownLabels: ReadonlySet<string>): string {
  const parents = new Set(graph.nodes.map(({ parent }) => parent));
  const named = new Set(graph.nodes.flatMap(({ id, label }) => (label ? id : [])));
  const edges = graph.edges.filter(({ from, to }) => named.has(from) && named.has(to));
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const others = graph.nodes.filter(({ id }) => !joined.has(id));
  const connections = new Set(edges.map(edgeWording(graph)));
  const phrases = new Set([
    graph.heading ?? "",
    ...others.filter(({ id }) => parents.has(id)).map(({ label }) => label),
    ...connections,
    ...others.map(({ label }) => label),
    ...graph.edges.flatMap(({ from, to, label }) => (named.has(from) && named.has(to) ? [] : label)),
    ...graph.texts.map(({ text }) => text),
  ]);
  // Single letters are no strays where they are all that there is: the names in a graph.
  const names = [...graph.nodes.map(({ label }) => label), ...graph.texts.map(({ text }) => text)];
  const isLettered = !names.some((name) => HAS_WORDS.test(name)) && 4 * names.length >= shown.length;
  const told = [...phrases].filter(
    (phrase) =>
      connections.has(phrase) ||
      HAS_WORDS.test(phrase) ||
      ((isLettered || ownLabels.has(phrase)) && /[\p{L}\p{N}]/u.test(phrase)),
  );
  let summary = "";
  for (const [index, phrase] of told.entries()) {
    const rest = ` And ${told.length - index} more.`;
    const sentence = /[.!?…。]$/.test(phrase) ? phrase : `${phrase}.`;
    const room = MAX_SUMMARY_LENGTH - rest.length - summary.length - 1;
    if (sentence.length > room && room < MAX_NAME_LENGTH) return summary + rest;
    summary += (summary && " ") + cut(sentence, room);
  }
  return summary || countsByType(shown);
}
