import {
  chmodSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { concerning, UsageError } from "./failure.ts";
import type { Inputs } from "./inputs.ts";
import { type Destination, PIPE } from "./names.ts";
import { isTerminal, STDOUT, write } from "./terminal.ts";

const PERMISSIONS = 0o777;
/** The names of open descriptors. Replacing the file behind one would cut off whoever holds it. */
const DESCRIPTOR = /^\/(?:dev\/(?:fd\/|stderr$)|proc\/)/;
const IS_INPUT = "It is an input, and inputs are never overwritten. Name another file with -o.";

export function refuseBinaryOnTerminal({ path, format }: Destination): void {
  if (path !== PIPE || (format !== "png" && format !== "pdf") || !isTerminal(STDOUT)) return;
  throw new UsageError(
    `A ${format.toUpperCase()} would garble the terminal. Redirect the output, or name a file with -o.`,
  );
}

/** Where a link leads, even if nothing is there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** A reader sees the old file or the new one, never a part. */
function replaceFile(path: string, body: Uint8Array, mode: number | undefined): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.excaledge-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(temporary, body, { flag: "wx" });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function writeFile(path: string, body: Uint8Array, inputs: Inputs): void {
  const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (existing && inputs.includes(existing)) throw new Error(IS_INPUT);
  if (existing && (!existing.isFile() || DESCRIPTOR.test(path))) writeFileSync(path, body);
  else replaceFile(followLinks(path), body, existing && Number(existing.mode) & PERMISSIONS);
}

export function writeOutput(path: string, body: Uint8Array, inputs: Inputs): Promise<void> {
  return concerning(`Cannot write ${path === PIPE ? "to stdout" : path}`, () => {
    if (path !== PIPE) return writeFile(path, body, inputs);
    if (inputs.includes(fstatSync(STDOUT, { bigint: true }))) throw new Error(IS_INPUT);
    write(STDOUT, body);
  });
}
