import { OPTION_SPECS, type OptionSpec } from "../../shared-render/index.ts";

export type CommandName = "convert" | "diff" | "info" | "sign";

export interface Flag {
  short?: string;
  /** How the help shows its value. Absent when it takes none. */
  value?: string;
  description: string;
  commands: readonly CommandName[];
}

const DRAWING: CommandName[] = ["convert", "diff"];
const READING: CommandName[] = [...DRAWING, "info"];
const ALL: CommandName[] = [...READING, "sign"];

function toFlag(name: string, { kind, schema, short, description, default: fallback }: OptionSpec): Flag {
  if (kind === "flag") return { short, description, commands: DRAWING };
  const choices = (schema as { options?: string[] }).options;
  return {
    short,
    value: choices?.join("|") ?? (kind === "number" ? "number" : name),
    description: fallback === undefined ? description : `${description} (default ${fallback})`,
    commands: DRAWING,
  };
}

export const FLAGS = new Map<string, Flag>([
  [
    "output",
    {
      short: "o",
      value: "path|-",
      description: "File or folder to write to, or - for standard output",
      commands: DRAWING,
    },
  ],
  ["recursive", { short: "r", description: "Convert every drawing under a folder", commands: ["convert"] }],
  ["hide-unchanged", { description: "Leave out what did not change", commands: ["diff"] }],
  ["no-tags", { description: "Outline the changes, but do not tag them", commands: ["diff"] }],
  ["json", { description: "Print JSON", commands: ["info"] }],
  [
    "expires",
    {
      value: "when",
      description: "A duration such as 90m, 12h or 30d, or a date such as 2030-01-31",
      commands: ["sign"],
    },
  ],
  ...Object.entries(OPTION_SPECS).map(([name, spec]): [string, Flag] => [name, toFlag(name, spec)]),
  [
    "limit",
    { value: "name=number", description: "Change a limit, such as elements=1000; may be repeated", commands: READING },
  ],
  ["quiet", { short: "q", description: "Report only warnings and errors", commands: READING }],
  ["help", { short: "h", description: "Show this help", commands: ALL }],
  ["version", { short: "V", description: "Show the version", commands: ALL }],
]);
