import type { Command } from "./command.ts";
import { HELP_FLAGS } from "./flags.ts";

export function twoColumns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function helpFor({ head, flags, examples }: Command): string {
  const options = twoColumns(
    Object.entries({ ...flags, ...HELP_FLAGS }).map(([name, { short, value, description }]) => [
      `${short ? `-${short},` : "   "} --${name}${value ? ` <${value}>` : ""}`,
      description,
    ]),
  );
  return `${head}\n\nOptions:\n${options}\n\nExamples:\n${examples}\n`;
}
