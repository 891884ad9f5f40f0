import { fstatSync, lstatSync, readFileSync, readlinkSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { replaceFile } from "../files/replace.ts";
import { concerning, UsageError } from "./failure.ts";
import type { Inputs } from "./inputs.ts";
import { type Destination, PIPE } from "./names.ts";
import { isTerminal, type Reporter, STDOUT, write } from "./terminal.ts";

const PERMISSIONS = 0o777;
/** The names of open descriptors. Replacing the file behind one would cut off whoever holds it. */
const DESCRIPTOR = /^\/(?:dev\/(?:fd\/|stderr$)|proc\/)/;
/** A file this many times larger than the new one is more than the same picture compressed in another way. */
const MAX_SIZE_RATIO = 10;
const IS_INPUT = "It is an input, and inputs are never overwritten. Name another file with -o.";

export function refuseBinaryOnTerminal({ path, format }: Destination): void {
  if (path !== PIPE || !["png", "pdf", "gif"].includes(format) || !isTerminal(STDOUT)) return;
  throw new UsageError(
    `A ${format.toUpperCase()} would garble the terminal. Redirect the output, or name a file with -o.`,
  );
}

/** Where a link leads, even if nothing is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** A file that may not be read may still be replaced. */
function contentOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.alloc(0);
  }
}

/** What an output's file was, against what it should hold. */
type OutputState = "missing" | "out of date" | "up to date";

/** A device or a pipe is never read, since that could wait for ever. */
async function stateOf(path: string, body: Uint8Array, inputs: Inputs): Promise<OutputState> {
  const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!existing) return "missing";
  if (inputs.includes(existing)) throw new Error(IS_INPUT);
  if (!existing.isFile() || DESCRIPTOR.test(path) || existing.size > MAX_SIZE_RATIO * body.length) return "out of date";
  const old = contentOf(path);
  const isSame = old.equals(body) || (await import("./same-picture.ts")).isSamePicture(old, body);
  return isSame ? "up to date" : "out of date";
}

function writeFile(path: string, body: Uint8Array): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && (!existing.isFile() || DESCRIPTOR.test(path))) writeFileSync(path, body);
  else replaceFile(followLinks(path), body, existing && existing.mode & PERMISSIONS);
}

export function checkOutput(path: string, body: Uint8Array, inputs: Inputs): Promise<OutputState> {
  return concerning(`Cannot check ${path}`, () => stateOf(path, body, inputs));
}

/** A file that is up to date is not touched, so that build tools and Git see no change. */
export function writeOutput(path: string, body: Uint8Array, inputs: Inputs): Promise<OutputState> {
  return concerning(`Cannot write ${path}`, async () => {
    const state = await stateOf(path, body, inputs);
    if (state !== "up to date") writeFile(path, body);
    return state;
  });
}

/** Writes a command's one result to standard output, or to a file, which it reports with `details`. */
export async function deliver(
  path: string,
  body: Uint8Array,
  details: string,
  inputs: Inputs,
  reporter: Reporter,
): Promise<void> {
  if (path === PIPE) {
    return concerning("Cannot write to stdout", () => {
      if (inputs.includes(fstatSync(STDOUT, { bigint: true }))) throw new Error(IS_INPUT);
      write(STDOUT, body);
    });
  }
  const state = await writeOutput(path, body, inputs);
  reporter.status(state === "up to date" ? `${path} is up to date (${details})` : `Wrote ${path} (${details})`);
}
