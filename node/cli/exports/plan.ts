/** Lists the drawings that a command line names, each with its output. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { walk } from "../../files/walk.ts";
import type { Invocation } from "../command.ts";
import { concerning, UsageError } from "../failure.ts";
import { expectFolder, PIPE } from "../names.ts";
import type { Reporter } from "../terminal.ts";
import { isDrawing } from "./drawings.ts";
import type { Settings, Task } from "./export.ts";
import { destinationOf, settingsOf, taskOf } from "./settings.ts";

export interface Plan {
  tasks: Task[];
  settings: Settings;
  /** Folders that could not be listed. */
  unreadable: [folder: string, error: unknown][];
}

function planOne(input: string, invocation: Invocation, reporter: Reporter): Plan {
  const { path, format } = destinationOf(input, invocation, reporter);
  if (path === PIPE)
    throw new UsageError("--check, --pair and --frames need files, not standard output. Name them with -o.");
  return { tasks: [{ input, output: path }], settings: settingsOf(invocation, format), unreadable: [] };
}

export async function planOf(invocation: Invocation, reporter: Reporter): Promise<Plan> {
  const { operands, flags, limits } = invocation;
  const isRecursive = flags.has("recursive");
  if (operands.length === 1 && !isRecursive) return planOne(operands[0], invocation, reporter);

  const folder = flags.get("output");
  if (operands.includes(PIPE) || folder === PIPE) {
    throw new UsageError(
      `${isRecursive ? "-r works on folders, and" : "Several drawings"} cannot use standard input or output.`,
    );
  }
  if (folder !== undefined && !isRecursive) expectFolder(folder);
  const settings = settingsOf(invocation);
  const { format } = settings.options;
  const unreadable: Plan["unreadable"] = [];
  // By full path, since a drawing may be named twice.
  const tasks = new Map<string, Task>();
  const add = (input: string, root?: string): void => {
    if (!tasks.has(resolve(input))) tasks.set(resolve(input), taskOf(input, format, folder, root));
  };
  for (const operand of operands) {
    if (!isRecursive) {
      add(operand);
      continue;
    }
    await concerning(operand, () => {
      if (!statSync(operand).isDirectory()) throw new Error("This is no folder. To convert one file, leave out -r.");
    });
    for (const path of walk(operand, (...failure) => unreadable.push(failure))) {
      if (isDrawing(path, limits)) add(path, operand);
    }
  }
  return { tasks: [...tasks.values()], settings, unreadable };
}
