import { parseArgs } from "node:util";
import { type Limits, OPTION_SPECS, quote, type RenderOptions } from "../../shared-render/index.ts";
import { resolveLimits } from "../read-options.ts";
import { UsageError } from "./failure.ts";
import { type CommandName, FLAGS } from "./flags.ts";

export interface Invocation {
  command: CommandName;
  operands: string[];
  /** By long name. A flag that takes no value has the empty one. */
  flags: Map<string, string>;
  /** Render options, still as text. */
  options: { [name in keyof RenderOptions]?: string };
  limits: Limits;
}

const NAMED_COMMANDS = ["diff", "info", "sign"] as const;

function unknownFlag(given: string): UsageError {
  const stem = given.replace(/^-+/, "").slice(0, 3).toLowerCase();
  const similar = stem.length === 3 ? [...FLAGS.keys()].find((name) => name.startsWith(stem)) : undefined;
  return new UsageError(
    `There is no option ${quote(given)}. ${similar ? `Did you mean --${similar}?` : "See --help."}`,
  );
}

function parseLimit(text: string): [string, unknown] {
  const [, name, value] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  if (value === undefined) throw new UsageError(`--limit takes name=number, not ${quote(text)}.`);
  return [name, Number.isNaN(Number(value)) ? value : Number(value)];
}

export function parseArguments(args: string[]): Invocation {
  const options = Object.fromEntries(
    [...FLAGS].map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  // Not strict: Node's own messages run over several lines, and name neither the command nor a remedy.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const isOperand = tokens.find(({ kind }) => kind !== "option")?.kind === "option-terminator";
  const named = isOperand ? undefined : NAMED_COMMANDS.find((name) => name === positionals[0]);
  const command = named ?? "convert";
  const flags = new Map<string, string>();
  const limits: [string, unknown][] = [];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value = "", inlineValue } = token;
    const flag = FLAGS.get(name);
    if (!flag) throw unknownFlag(rawName);
    if (!flag.commands.includes(command))
      throw new UsageError(`${rawName} is an option of ${flag.commands.join(" and ")}, not of ${command}.`);
    if (flag.value && (value === "" || (!inlineValue && /^--?[a-z]/i.test(value)))) {
      throw new UsageError(`${rawName} needs a value: --${name} <${flag.value}>.`);
    }
    if (!flag.value && inlineValue && !(name in OPTION_SPECS)) throw new UsageError(`${rawName} takes no value.`);
    if (name === "limit") limits.push(parseLimit(value));
    flags.set(name, value);
  }
  return {
    command,
    operands: positionals.slice(named ? 1 : 0),
    flags,
    options: Object.fromEntries([...flags].filter(([name]) => name in OPTION_SPECS)),
    limits: resolveLimits(Object.fromEntries(limits)),
  };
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
