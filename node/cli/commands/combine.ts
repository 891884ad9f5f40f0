import {
  type Arrangement,
  combine,
  createRenderer,
  FORMATS,
  type Panel,
  quote,
  resolveOptions,
} from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, type Invocation, wholeNumber } from "../command.ts";
import { concerning, UsageError } from "../failure.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, displayName, PIPE, stemOf } from "../names.ts";
import { Outputs, refuseBinaryOnTerminal } from "../output.ts";
import type { Reporter } from "../terminal.ts";

const DEFAULT_GAP = 40;
const MAX_GAP = 10_000;

function arrangementOf(invocation: Invocation): Arrangement {
  const layout = invocation.flags.get("layout") ?? "horizontal";
  if (layout !== "horizontal" && layout !== "vertical") {
    throw new UsageError(`--layout takes horizontal or vertical, not ${quote(layout)}.`);
  }
  return { layout, gap: wholeNumber(invocation, "gap", 0, MAX_GAP) ?? DEFAULT_GAP };
}

async function run(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { operands, flags, limits } = invocation;
  if (operands.length < 2) throw new UsageError("Give combine two drawings or more. See --help.");
  if (operands.filter((path) => path === PIPE).length > 1)
    throw new UsageError("Only one drawing can be standard input.");
  const destination = chooseDestination(
    { output: flags.get("output"), format: flags.get("format"), formats: FORMATS, defaultStem: "combined" },
    reporter,
  );
  const options = resolveOptions({ ...invocation.options, format: destination.format });
  const arrangement = arrangementOf(invocation);
  refuseBinaryOnTerminal(destination);

  const inputs = new Inputs(invocation);
  const panels: Panel[] = [];
  for (const path of operands) {
    const name = displayName(path);
    const document = await concerning(name, () => inputs.open(path));
    panels.push({ document, name, caption: flags.has("labels") ? stemOf(path) : undefined });
  }
  const { body, width, height, warnings } = await combine(
    createRenderer(nodeHost, limits),
    panels,
    arrangement,
    options,
  );
  reporter.warn(warnings);
  const output = { path: destination.path, body, sources: operands };
  await new Outputs(invocation, inputs).deliver(output, `${width} x ${height}`, reporter);
}

const { pages: _, ...sheetFlags } = DRAWING_FLAGS;

export const command: Command = {
  head: `Puts several drawings in one picture, side by side or one above the other.

Usage:
  excaledge combine <files...> [-o path|-] [options]`,
  examples: `  excaledge combine before.excalidraw after.excalidraw --labels    Writes combined.png
  excaledge combine steps/*.excalidraw -o steps.svg --layout vertical --gap 20`,
  flags: {
    layout: { short: "l", value: "horizontal|vertical", description: "A row or a column (default horizontal)" },
    gap: { value: "number", description: `Pixels between the drawings (default ${DEFAULT_GAP})` },
    labels: { description: "Write each file's name under its drawing" },
    ...sheetFlags,
  },
  run,
};
