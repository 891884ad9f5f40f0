/** Shields' grammar for the path of a static badge. */
import { FORMATS } from "../../shared-render/index.ts";
import { splitExtension } from "../extension.ts";
import { decodeSegments } from "../forges/repository-file.ts";
import { Problem } from "../problem.ts";

export interface BadgePath {
  label: string;
  message: string;
  color: string;
  extension?: string;
}

const ESCAPES: Record<string, string> = { __: "_", _: " ", "--": "-" };

function unescapePart(encoded: string): string {
  return decodeSegments(encoded)
    .join("/")
    .replace(/__?|--/g, (escaped) => ESCAPES[escaped]);
}

/** Dashes pair up into literal ones, so only a run of odd length separates. As in Shields, its first dash does. */
function separatorsIn(text: string): number[] {
  return [...text.matchAll(/-+/g)].filter(([run]) => run.length % 2 === 1).map(({ index }) => index);
}

/**
 * Reads what follows `/badge/`, still percent-encoded.
 *
 * @example parseBadgePath("made_with-pen--and--ink-blue.png") // "made with", "pen-and-ink", "blue", "png"
 */
export function parseBadgePath(path: string): BadgePath {
  const colorAt = path.lastIndexOf("-") + 1;
  if (colorAt === 0) throw new Problem("bad-request", "The path must be /badge/label-message-color.");
  const [texts, ending] = [path.slice(0, colorAt - 1), path.slice(colorAt)];
  const { stem: color, extension } = /\.[a-z]+$/i.test(ending)
    ? splitExtension(ending, FORMATS)
    : { stem: ending, extension: undefined };
  const [separator = -1, ...further] = separatorsIn(texts);
  if (further.length > 0) throw new Problem("bad-request", "Too many dashes: write a dash in the text as --.");
  return {
    label: unescapePart(texts.slice(0, Math.max(separator, 0))),
    message: unescapePart(texts.slice(separator + 1)),
    color: decodeSegments(color).join("/"),
    extension,
  };
}
