/** What the command line reads from a file's name. */
import { statSync } from "node:fs";
import { basename, extname, join, sep } from "node:path";
import { FORMATS, quote } from "../../shared-render/index.ts";
import { UsageError } from "./failure.ts";
import type { Reporter } from "./terminal.ts";

export const PIPE = "-";
const DRAWING_EXTENSION = /(?<=.)(?:\.excalidraw(?:lib)?)?\.(?:excalidraw(?:lib)?|json|md|png|svg|txt)(?:\.gz)?$/i;
/** In characters. File systems take 255 bytes for a whole name. */
const MAX_FRAME_PART = 50;

export function displayName(path: string): string {
  return path === PIPE ? "stdin" : path;
}

/** `docs/flow.excalidraw.md` gives `flow`. */
export function stemOf(path: string): string {
  return basename(displayName(path)).replace(DRAWING_EXTENSION, "");
}

/** `flow.svg` with `dark` gives `flow.dark.svg`. */
export function withParts(path: string, ...parts: string[]): string {
  const extension = extname(path);
  return [path.slice(0, path.length - extension.length), ...parts.filter((part) => part !== "")].join(".") + extension;
}

/** `01-intro` for the first frame, if it is named "Intro!". */
export function framePart(index: number, count: number, name: string): string {
  const words =
    name
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
  const number = String(index + 1).padStart(Math.max(2, String(count).length), "0");
  return [...[number, ...words].join("-")].slice(0, MAX_FRAME_PART).join("").replace(/-$/, "");
}

/** `deck.01-intro.dark.svg` gives `deck.svg`. */
export function withoutFramePart(path: string): string {
  return path.replace(/\.\d{2,}(?:-[^./\\]+)?(?:\.light|\.dark)?(?=\.\w+$)/, "");
}

function isFolder(path: string): boolean {
  if (path.endsWith("/") || path.endsWith(sep)) return true;
  try {
    return statSync(path).isDirectory();
  } catch {
    // Writing to it will name the cause.
    return false;
  }
}

/** `-o out.svg` with several drawings is a mistake, and does not mean a folder of that name. */
export function expectFolder(output: string): void {
  if (isFolder(output) || !FORMATS.some((format) => output.toLowerCase().endsWith(`.${format}`))) return;
  throw new UsageError(
    `Several drawings go to a folder, not to ${quote(output)}. For one picture of all, use combine.`,
  );
}

export interface Destination {
  path: string;
  /** Not yet validated when it comes from `--format`. */
  format: string;
}

interface Request {
  output: string | undefined;
  format: string | undefined;
  formats: readonly string[];
  defaultFormat?: string;
  /** The files will be several, so a name without an extension is a folder. */
  isSeveral?: boolean;
  /** Where to write when `-o` names no file, without an extension. */
  defaultStem: string;
}

export function chooseDestination(request: Request, reporter: Reporter): Destination {
  const { output, format, formats, defaultFormat = "png", isSeveral, defaultStem } = request;
  const fallback = format ?? defaultFormat;
  if (output === undefined) return { path: `${defaultStem}.${fallback}`, format: fallback };
  if (output === PIPE || output === "/dev/stdout") return { path: PIPE, format: fallback };
  if (isFolder(output) || (isSeveral && extname(output) === ""))
    return { path: join(output, `${basename(defaultStem)}.${fallback}`), format: fallback };
  const extension = extname(output).slice(1).toLowerCase();
  if (formats.includes(extension)) {
    if (format === undefined || format === extension) return { path: output, format: extension };
    // An unknown format is passed on, to be refused.
    if (!formats.includes(format)) return { path: output, format };
    reporter.warn([`The extension picks the format, so --format ${format} has no effect.`], output);
    return { path: output, format: extension };
  }
  if (extension === "" || format !== undefined) return { path: output, format: fallback };
  const known = formats.map((each) => `.${each}`).join(", ");
  throw new UsageError(
    `Cannot write a ${quote(`.${extension}`)} file. Use one of ${known}, or name the format with --format.`,
  );
}
