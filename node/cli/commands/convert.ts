import { type Command, expectOperands, type Invocation, SUCCESS } from "../command.ts";
import { exportDrawing } from "../exports/export.ts";
import { destinationOf, EXPORT_FLAGS, settingsOf } from "../exports/settings.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { twoColumns } from "../help.ts";
import { Inputs } from "../inputs.ts";
import { displayName } from "../names.ts";
import { Outputs, refuseBinaryOnTerminal } from "../output.ts";
import type { Reporter } from "../terminal.ts";
import { COMMANDS } from "./index.ts";

const BATCH_FLAGS = ["recursive", "check", "pair", "frames"];

async function convert(invocation: Invocation, reporter: Reporter): Promise<number> {
  const { operands, flags } = invocation;
  if (operands.length > 1 || (operands.length === 1 && BATCH_FLAGS.some((flag) => flags.has(flag)))) {
    return (await import("../exports/batch.ts")).convertBatch(invocation, reporter);
  }
  const [input] = expectOperands(invocation, 1, "drawings, - for standard input, or -r and a folder");
  const destination = destinationOf(input, invocation, reporter);
  const settings = settingsOf(invocation, destination.format);
  refuseBinaryOnTerminal(destination);

  const inputs = new Inputs(invocation);
  const outcome = await exportDrawing({ input, output: destination.path }, settings, inputs);
  if ("failure" in outcome) throw new Error(`${displayName(input)}: ${outcome.failure}`);
  reporter.warn(outcome.warnings, displayName(input));
  const [{ path, body, width, height }] = outcome.files;
  await new Outputs(invocation, inputs).deliver({ path, body, sources: [input] }, `${width} x ${height}`, reporter);
  return SUCCESS;
}

export const command: Command = {
  head: `Renders Excalidraw drawings to SVG, PNG and PDF.

Usage:
${twoColumns([
  ["excaledge <file|-> [-o path|-] [options]", "Convert one drawing; the extension of -o picks the format"],
  ["excaledge <files...> [-o folder]", "Convert several"],
  ["excaledge -r <folders...> [-o folder]", "Convert every drawing under a folder"],
  ...Object.entries(COMMANDS).map(([name, [operands, summary]]) => [`excaledge ${name} ${operands}`, summary] as const),
])}

Each command has its own --help.`,
  examples: `  excaledge flow.excalidraw                         Writes flow.png
  excaledge flow.excalidraw -o flow.svg --dark
  excaledge deck.excalidraw -o deck.pdf --pages frames
  excaledge -r docs -o site/images --format svg
  excaledge -r docs --pair --check                  Fails if a picture is out of date
  cat flow.excalidraw | excaledge - -o - --format svg > flow.svg`,
  flags: {
    recursive: { short: "r", description: "Convert every drawing under a folder" },
    check: { description: "Write nothing; list outputs that are missing or out of date, and fail if any are" },
    ...EXPORT_FLAGS,
    ...DRAWING_FLAGS,
  },
  run: convert,
};
