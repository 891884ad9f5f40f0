import { quote } from "../shared-render/index.ts";
import { Problem } from "./problem.ts";

/** Splits off the last extension, which names the output. */
export function splitExtension(path: string, allowed: readonly string[]): { stem: string; extension: string } {
  const [, stem, extension] = /^(.*)\.([^./]*)$/s.exec(path) ?? [];
  if (allowed.includes(extension)) return { stem, extension };
  const choices = `${allowed.slice(0, -1).join(", .")} or .${allowed.at(-1)}`;
  const name = path.slice(path.lastIndexOf("/") + 1);
  throw new Problem("bad-option", `The path must end in the output format, .${choices}, and ${quote(name)} does not.`);
}
