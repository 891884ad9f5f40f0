/** Puts a command's results where its command line says. */
import { fstatSync } from "node:fs";
import { dirname } from "node:path";
import { Root } from "../files/root.ts";
import { checkFile, type FileState, type FileToSave, inputSpared, SparedError, saveFile } from "../files/save.ts";
import type { Invocation } from "./command.ts";
import { causeOf, UsageError } from "./failure.ts";
import type { Inputs } from "./inputs.ts";
import { type Destination, PIPE } from "./names.ts";
import { isTerminal, type Reporter, STDOUT, write } from "./terminal.ts";

export interface Output {
  path: string;
  body: Uint8Array;
  /** The paths of the drawings that it is made from. */
  sources: readonly string[];
  /** The folder that the command line names, if the file may lie deeper in it. */
  root?: string;
}

export function refuseBinaryOnTerminal({ path, format }: Destination): void {
  if (path !== PIPE || !["png", "pdf", "gif"].includes(format) || !isTerminal(STDOUT)) return;
  throw new UsageError(
    `A ${format.toUpperCase()} would garble the terminal. Redirect the output, or name a file with -o.`,
  );
}

function failure(subject: string, error: unknown): Error {
  const force = error instanceof SparedError && error.yieldsToForce ? ", or replace it with --force" : "";
  const remedy = error instanceof SparedError ? ` Name another file with -o${force}.` : "";
  return new Error(`${subject}: ${causeOf(error)}${remedy}`, { cause: error });
}

export class Outputs {
  readonly #flags: Invocation["flags"];
  readonly #inputs: Inputs;

  constructor({ flags }: Invocation, inputs: Inputs) {
    this.#flags = flags;
    this.#inputs = inputs;
  }

  #fileOf({ path, body, sources, root = dirname(path) }: Output): FileToSave {
    return {
      path,
      body,
      root: path === this.#flags.get("output") ? undefined : new Root(root),
      force: this.#flags.has("force"),
      isInput: (file) => this.#inputs.includes(file),
      sources: () => this.#inputs.scenesIn(sources),
    };
  }

  async check(output: Output): Promise<FileState> {
    try {
      return await checkFile(this.#fileOf(output));
    } catch (error) {
      throw failure(`Cannot check ${output.path}`, error);
    }
  }

  async write(output: Output): Promise<FileState> {
    try {
      return await saveFile(this.#fileOf(output));
    } catch (error) {
      throw failure(`Cannot write ${output.path}`, error);
    }
  }

  /** Writes a command's one result to standard output, or to a file, which it reports with `details`. */
  async deliver(output: Output, details: string, reporter: Reporter): Promise<void> {
    const { path, body } = output;
    if (path !== PIPE) {
      const isCurrent = (await this.write(output)) === "up to date";
      return reporter.status(isCurrent ? `${path} is up to date (${details})` : `Wrote ${path} (${details})`);
    }
    try {
      if (this.#inputs.includes(fstatSync(STDOUT, { bigint: true }))) throw inputSpared();
      write(STDOUT, body);
    } catch (error) {
      throw failure("Cannot write to stdout", error);
    }
  }
}
