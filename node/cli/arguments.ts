import { statSync } from "node:fs";
import { parseArgs } from "node:util";
import { OPTION_SPECS, quote } from "../../shared-render/index.ts";
import { isFile } from "../files/read.ts";
import { resolveLimits } from "../read-options.ts";
import type { Command, Invocation } from "./command.ts";
import { command as convert } from "./commands/convert.ts";
import { COMMANDS, loadCommand } from "./commands/index.ts";
import { UsageError } from "./failure.ts";
import { type Flags, HELP_FLAGS } from "./flags.ts";

type Token = NonNullable<ReturnType<typeof parseArgs>["tokens"]>[number];

function tokenize(args: string[], flags: Flags): Token[] {
  const options = Object.fromEntries(
    Object.entries({ ...flags, ...HELP_FLAGS }).map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  // Not strict: Node's own messages run over several lines, and name neither the command nor a remedy.
  return parseArgs({ args, options, strict: false, tokens: true }).tokens;
}

/** Whether a lone operand that names `command` can only mean a file or folder to convert, as in `-r mcp`. */
function meansPath(name: string, command: Command, tokens: readonly Token[]): boolean {
  const given = tokens.flatMap((token) => (token.kind === "option" ? [token.name] : []));
  if (tokens.length > given.length + 1 || !given.every((flag) => Object.hasOwn(convert.flags, flag))) return false;
  if (command.needsNoOperands && given.every((flag) => Object.hasOwn(command.flags, flag))) return false;
  return statSync(name, { throwIfNoEntry: false })?.isDirectory() === given.includes("recursive");
}

/** Flags may come before a command's name, and only the command knows which of its own take a value. */
async function chooseCommand(args: string[]): Promise<{ name: string; command: Command; tokens: Token[] }> {
  for (const name of args.filter((arg) => Object.hasOwn(COMMANDS, arg))) {
    const command = await loadCommand(name);
    // The command's own come first, so that they win a short name.
    const tokens = tokenize(args, { ...command.flags, ...convert.flags, ...command.flags });
    const first = tokens.find(({ kind }) => kind !== "option");
    if (first?.kind === "positional" && first.value === name && !meansPath(name, command, tokens)) {
      return { name, command, tokens: tokens.filter((token) => token !== first) };
    }
  }
  return { name: "convert", command: convert, tokens: tokenize(args, convert.flags) };
}

async function unknownFlag(given: string, commandName: string, known: Flags): Promise<UsageError> {
  const hasIt = ({ flags }: Command): boolean =>
    Object.entries(flags).some(([name, { short }]) => given === `--${name}` || given === `-${short}`);
  const owners = hasIt(convert) ? ["convert"] : [];
  for (const name of Object.keys(COMMANDS)) if (hasIt(await loadCommand(name))) owners.push(name);
  if (owners.length > 0) {
    const list = new Intl.ListFormat("en-GB").format(owners);
    return new UsageError(`${given} is an option of ${list}, not of ${commandName}.`);
  }
  const stem = given.replace(/^-+/, "").slice(0, 3).toLowerCase();
  const similar = stem.length === 3 ? Object.keys(known).find((name) => name.startsWith(stem)) : undefined;
  return new UsageError(
    `There is no option ${quote(given)}. ${similar ? `Did you mean --${similar}?` : "See --help."}`,
  );
}

function parseLimit(text: string): [string, unknown] {
  const [, name, value] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  if (value === undefined) throw new UsageError(`--limit takes name=number, not ${quote(text)}.`);
  return [name, Number.isNaN(Number(value)) ? value : Number(value)];
}

function parseFont(text: string): [family: string, path: string] {
  const [, family, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (path === undefined) throw new UsageError(`--font takes id=file, such as 4=Own.ttf, not ${quote(text)}.`);
  if (!isFile(path)) throw new Error(`${path}: There is no such font file.`);
  return [family, path];
}

export async function parseArguments(args: string[]): Promise<{ command: Command; invocation: Invocation }> {
  const { name: commandName, command, tokens } = await chooseCommand(args);
  const known = { ...command.flags, ...HELP_FLAGS };
  const operands: string[] = [];
  const flags = new Map<string, string>();
  const limits: [string, unknown][] = [];
  const fonts: [string, string][] = [];
  for (const token of tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value = "", inlineValue } = token;
    if (!Object.hasOwn(known, name)) throw await unknownFlag(rawName, commandName, known);
    const flag = known[name];
    if (flag.value && (value === "" || (!inlineValue && /^--?[a-z]/i.test(value)))) {
      throw new UsageError(`${rawName} needs a value: --${name} <${flag.value}>.`);
    }
    if (!flag.value && inlineValue && !(name in OPTION_SPECS)) throw new UsageError(`${rawName} takes no value.`);
    if (name === "limit") limits.push(parseLimit(value));
    if (name === "font") fonts.push(parseFont(value));
    flags.set(name, value);
  }
  const options = Object.fromEntries([...flags].filter(([name]) => name in OPTION_SPECS));
  return {
    command,
    invocation: {
      operands,
      flags,
      options,
      fonts: Object.fromEntries(fonts),
      limits: resolveLimits(Object.fromEntries(limits)),
    },
  };
}
