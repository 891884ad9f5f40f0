import { dirname, join } from "node:path";
import { FORMATS, resolveOptions } from "../../../shared-render/index.ts";
import { type Command, expectOperands, type Invocation } from "../command.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { twoColumns } from "../help.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, displayName, PIPE, stemOf } from "../names.ts";
import { refuseBinaryOnTerminal, writeOutput } from "../output.ts";
import { renderFile } from "../render-file.ts";
import type { Reporter } from "../terminal.ts";
import { COMMANDS } from "./index.ts";

async function convert(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { flags, limits } = invocation;
  if (flags.has("recursive")) return (await import("./convert-tree.ts")).convertTree(invocation, reporter);
  const [input] = expectOperands(invocation, 1, "one drawing, - for standard input, or -r and a folder");
  const destination = chooseDestination(
    {
      output: flags.get("output") ?? (input === PIPE ? PIPE : undefined),
      format: flags.get("format"),
      formats: FORMATS,
      defaultStem: join(dirname(input), stemOf(input)),
    },
    reporter,
  );
  const options = resolveOptions({ ...invocation.options, format: destination.format });
  refuseBinaryOnTerminal(destination);

  const inputs = new Inputs(limits);
  const { body, width, height, warnings } = await renderFile(input, options, inputs, limits);
  reporter.warn(warnings, displayName(input));
  await writeOutput(destination.path, body, inputs);
  if (destination.path !== PIPE) reporter.status(`Wrote ${destination.path} (${width} x ${height})`);
}

export const command: Command = {
  head: `Renders Excalidraw drawings to SVG, PNG and PDF.

Usage:
${twoColumns([
  ["excaledge <file|-> [-o path|-] [options]", "Convert one drawing; the extension of -o picks the format"],
  ["excaledge -r <folder> [-o folder]", "Convert every drawing under a folder"],
  ...Object.entries(COMMANDS).map(([name, [operands, summary]]) => [`excaledge ${name} ${operands}`, summary] as const),
])}

Each command has its own --help.`,
  examples: `  excaledge flow.excalidraw                         Writes flow.png
  excaledge flow.excalidraw -o flow.svg --dark
  excaledge deck.excalidraw -o deck.pdf --pages frames
  excaledge -r docs -o site/images --format svg
  cat flow.excalidraw | excaledge - -o - --format svg > flow.svg`,
  flags: { recursive: { short: "r", description: "Convert every drawing under a folder" }, ...DRAWING_FLAGS },
  run: convert,
};
