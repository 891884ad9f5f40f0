/** What the command line reads from a file's name. */
import { statSync } from "node:fs";
import { basename, extname, join, sep } from "node:path";
import { quote } from "../../shared-render/index.ts";
import { UsageError } from "./failure.ts";
import type { Reporter } from "./terminal.ts";

export const PIPE = "-";
const DRAWING_EXTENSION = /(?<=.)(?:\.excalidraw(?:lib)?)?\.(?:excalidraw(?:lib)?|json|md|png|svg|txt)(?:\.gz)?$/i;

export function displayName(path: string): string {
  return path === PIPE ? "stdin" : path;
}

/** `docs/flow.excalidraw.md` gives `flow`. */
export function stemOf(path: string): string {
  return basename(displayName(path)).replace(DRAWING_EXTENSION, "");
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

export interface Destination {
  path: string;
  /** Not yet validated when it comes from `--format`. */
  format: string;
}

interface Request {
  output: string | undefined;
  format: string | undefined;
  formats: readonly string[];
  /** Where to write when `-o` names no file, without an extension. */
  defaultStem: string;
}

export function chooseDestination({ output, format, formats, defaultStem }: Request, reporter: Reporter): Destination {
  const fallback = format ?? "png";
  if (output === undefined) return { path: `${defaultStem}.${fallback}`, format: fallback };
  if (output === PIPE || output === "/dev/stdout") return { path: PIPE, format: fallback };
  if (isFolder(output)) return { path: join(output, `${basename(defaultStem)}.${fallback}`), format: fallback };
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
