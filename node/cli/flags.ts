/** The flags that several commands share. */
import { OPTION_SPECS, type OptionSpec } from "../../shared-render/index.ts";

export interface Flag {
  short?: string;
  /** How the help shows its value. Absent when it takes none. */
  value?: string;
  description: string;
}

/** By long name. */
export type Flags = Readonly<Record<string, Flag>>;

function toFlag(name: string, { kind, schema, short, description, default: fallback }: OptionSpec): Flag {
  if (kind === "flag") return { short, description };
  const choices = (schema as { options?: string[] }).options;
  return {
    short,
    value: choices?.join("|") ?? (kind === "number" ? "number" : name),
    description: fallback === undefined ? description : `${description} (default ${fallback})`,
  };
}

export const HELP_FLAGS: Flags = {
  help: { short: "h", description: "Show this help" },
  version: { short: "V", description: "Show the version" },
};

/** For a command that reads drawings. */
export const READING_FLAGS: Flags = {
  font: { value: "id=file", description: "Use a font file for a family, such as 4=Own.ttf; may be repeated" },
  limit: { value: "name=number", description: "Change a limit, such as elements=1000; may be repeated" },
  quiet: { short: "q", description: "Report only warnings and errors" },
};

/** For a command that writes files. */
export const WRITING_FLAGS: Flags = {
  output: { short: "o", value: "path|-", description: "File or folder to write to, or - for standard output" },
  force: { description: "Replace a file that would be spared, such as someone's own drawing" },
};

/** For a command that makes pictures. */
export const DRAWING_FLAGS: Flags = {
  ...WRITING_FLAGS,
  ...Object.fromEntries(Object.entries(OPTION_SPECS).map(([name, spec]) => [name, toFlag(name, spec)])),
  ...READING_FLAGS,
};
