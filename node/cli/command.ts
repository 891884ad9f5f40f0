import { quote, type RenderOptions } from "../../shared-render/index.ts";
import { UsageError } from "./failure.ts";
import type { Flags } from "./flags.ts";
import type { InputSettings } from "./inputs.ts";
import type { Reporter } from "./terminal.ts";

export const SUCCESS = 0;
export const FAILURE = 1;
export const BAD_USAGE = 2;
const MAX_PORT = 65_535;

/** A command line after parsing. */
export interface Invocation extends InputSettings {
  operands: string[];
  /** By long name. A flag that takes no value has the empty one; of a repeated flag, the last counts. */
  flags: Map<string, string>;
  /** Only the render options that were given, still as text. */
  options: { [name in keyof RenderOptions]?: string };
}

/** What each file in `commands/` exports as `command`. */
export interface Command {
  /** What its help says before the options: its purpose and usage. */
  head: string;
  examples: string;
  /** `--help` and `--version` are added to these. */
  flags: Flags;
  /** Its name alone runs it, even where a file has that name. */
  needsNoOperands?: true;
  /** May give an exit status. A `UsageError` exits with 2, and any other error with 1. */
  run(invocation: Invocation, reporter: Reporter): Promise<number> | Promise<void>;
}

/** Checks the count of operands. `wanted` completes the sentence "Give ...". */
export function expectOperands({ operands }: Invocation, count: number, wanted: string): string[] {
  if (operands.length === count) return operands;
  const got =
    operands.length === 0
      ? ""
      : ` Got ${operands.slice(0, 4).map(quote).join(", ")}${operands.length > 4 ? " and more" : ""}.`;
  throw new UsageError(`Give ${wanted}.${got} See --help.`);
}

/** The value of a flag that takes a whole number, if it was given. */
export function wholeNumber({ flags }: Invocation, name: string, min: number, max: number): number | undefined {
  const text = flags.get(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`--${name} takes a whole number from ${min} to ${max}, not ${quote(text)}.`);
}

export function portOf(invocation: Invocation): number | undefined {
  return wholeNumber(invocation, "port", 0, MAX_PORT);
}

/** The one operand, which must be a URL. `wanted` is as for `expectOperands`. */
export function expectUrl(invocation: Invocation, wanted: string): string {
  const [url] = expectOperands(invocation, 1, wanted);
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url;
  throw new UsageError(`${quote(url)} is not a whole http or https URL.`);
}
