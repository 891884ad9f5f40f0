import { readdirSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { withoutFramePart } from "../names.ts";
import type { Task } from "./export.ts";

/** Files that are named like a frame of one of these drawings, but were not made now: its name or place has changed. */
export function leftoverFrames(tasks: readonly Task[], made: ReadonlyMap<string, unknown>): string[] {
  const current = new Set(Array.from(made.keys(), (path) => normalize(path)));
  const outputs = new Set(tasks.map(({ output }) => normalize(output)).filter((output) => current.has(output)));
  return [...new Set(Array.from(outputs, (output) => dirname(output)))]
    .flatMap(filesIn)
    .filter((path) => !current.has(path) && outputs.has(withoutFramePart(path)));
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    // A check may find that the folder was never made.
    return [];
  }
}
