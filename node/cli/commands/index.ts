import type { Command } from "../command.ts";

/** The operands and summary make the command's line in the main help. */
type Entry = [operands: string, summary: string, load: () => Promise<{ command: Command }>];

/** The commands that have a name, each loaded only when it is run. Without a name, a command line converts. */
export const COMMANDS: Record<string, Entry> = {
  diff: ["<old|-> <new|->", "Draw what changed", () => import("./diff.ts")],
  watch: [
    "<file|folder> [new] [-o path]",
    "Preview in the browser, and write on each save",
    () => import("./watch.ts"),
  ],
  combine: ["<files...> [-o path]", "Put several drawings in one picture", () => import("./combine.ts")],
  info: ["<file|-> [--json]", "List what a drawing holds", () => import("./info.ts")],
  serve: ["[--port N]", "Run the service on this machine", () => import("./serve.ts")],
  doctor: ["<url>", "Check a live deployment", () => import("./doctor.ts")],
  lint: ["<files...> [--json]", "Find faults in drawings", () => import("./lint.ts")],
  describe: ["<file|-> [--json]", "Tell in words what a drawing shows", () => import("./describe.ts")],
  complete: ["<file|-> [-o path]", "Write shorthand out for the editor", () => import("./complete.ts")],
  mcp: ["[folders...]", "Serve tools to a coding agent", () => import("./mcp.ts")],
  sign: ["<url>", "Sign a URL of your Worker", () => import("./sign.ts")],
};

export async function loadCommand(name: string): Promise<Command> {
  const [, , load] = COMMANDS[name];
  return (await load()).command;
}
