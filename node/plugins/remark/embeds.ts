/** Finds Obsidian's `![[embeds]]` in a parsed page. Parsing them ourselves would take those of notes from other plugins. */
import type { Nodes, Parent, RootContent } from "mdast";

/** In the source, a bracket may be escaped. */
const EMBED = /\\?!\\?\[\\?\[([^[\]\n\0]+?)\\?\]\\?\]/g;
/** What a parser may make of marks in a name, such as `_draft_` or `10:30`. */
const PARSED_IN_NAMES = ["emphasis", "strong", "delete", "textDirective"];

/** Gives nothing for an embed that is to stay as it is. */
type Replacer = (embed: string, line: number | undefined, before: RootContent[]) => RootContent[] | undefined;

export function sourceOf({ position }: Nodes, page: string): string | undefined {
  return position && page ? page.slice(position.start.offset, position.end.offset) : undefined;
}

/** A node's share of its parent's text. No embed reaches across a NUL. */
function textOf(node: RootContent, page: string): string {
  if (node.type === "text") return node.value;
  const source = PARSED_IN_NAMES.includes(node.type) ? sourceOf(node, page) : undefined;
  // An embed that lies within the node is found there.
  return source && !/[[\]]/.test(source) ? source : "\0";
}

function slice(nodes: RootContent[], texts: string[], from: number, to: number): RootContent[] {
  let end = 0;
  return nodes.flatMap((node, index): RootContent[] => {
    const start = end;
    end += texts[index].length;
    if (end <= from || start >= to) return [];
    if (node.type !== "text" || (start >= from && end <= to)) return [node];
    return [{ type: "text", value: node.value.slice(Math.max(0, from - start), to - start) }];
  });
}

/** Among the children of `parent`. `page` is the text that was parsed. */
export function replaceEmbeds(parent: Parent, page: string, replace: Replacer): void {
  const nodes = parent.children;
  const texts = nodes.map((node) => textOf(node, page));
  const text = texts.join("");
  const parsed = [...text.matchAll(EMBED)];
  if (parsed.length === 0) return;
  // Only the source shows an escape, and the quotes and dashes that a typography plugin has since changed.
  const source = nodes.map((node, index) => (node.type === "text" && sourceOf(node, page)) || texts[index]).join("");
  const written = [...source.matchAll(EMBED)];

  const children: RootContent[] = [];
  let done = 0;
  for (const [count, match] of parsed.entries()) {
    const [whole, embed] = written.length === parsed.length ? written[count] : match;
    const line = parent.position && parent.position.start.line + text.slice(0, match.index).split("\n").length - 1;
    const before = slice(nodes, texts, 0, match.index);
    const replacements = whole.startsWith("![[") && replace(embed.replaceAll("\\|", "|"), line, before);
    if (!replacements) continue;
    children.push(...slice(nodes, texts, done, match.index), ...replacements);
    done = match.index + match[0].length;
  }
  if (done > 0) parent.children = [...children, ...slice(nodes, texts, done, text.length)];
}
