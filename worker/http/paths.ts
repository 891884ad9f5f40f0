import { quote } from "../../shared-render/index.ts";
import { Problem } from "../problem.ts";
import type { AppContext } from "./context.ts";

/** The path below the app's own prefix, still percent-encoded. */
export function ownPath(c: AppContext): string {
  const { origin, pathname } = new URL(c.req.url);
  return (origin + pathname).slice(c.var.baseUrl.length);
}

/** Splits off the last extension, which names the output. */
export function splitExtension(path: string, allowed: readonly string[]): { stem: string; extension: string } {
  const [, stem, extension] = /^(.*)\.([^./]*)$/s.exec(path) ?? [];
  if (allowed.includes(extension)) return { stem, extension };
  const choices = `${allowed.slice(0, -1).join(", .")} or .${allowed.at(-1)}`;
  const name = path.slice(path.lastIndexOf("/") + 1);
  throw new Problem("bad-option", `The path must end in the output format, .${choices}, and ${quote(name)} does not.`);
}

/** The format of `/render.svg` or `/diff.png`, if the path names one. */
export function formatInPath(c: AppContext, allowed: readonly string[]): string | undefined {
  const path = ownPath(c);
  return path.includes(".") ? splitExtension(path, allowed).extension : undefined;
}
