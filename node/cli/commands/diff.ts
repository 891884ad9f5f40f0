import { type Command, expectOperands, type Invocation } from "../command.ts";
import { COMPARISON_FLAGS, comparing, comparisonDestination } from "../comparison.ts";
import { UsageError } from "../failure.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { PIPE } from "../names.ts";
import { Outputs, refuseBinaryOnTerminal } from "../output.ts";
import type { Reporter } from "../terminal.ts";

async function diff(invocation: Invocation, reporter: Reporter): Promise<void> {
  const [oldPath, newPath] = expectOperands(invocation, 2, "diff two drawings, the old one first");
  if (oldPath === PIPE && newPath === PIPE) throw new UsageError("Only one side of a diff can be standard input.");
  const destination = comparisonDestination([oldPath, newPath], invocation, reporter);
  const compare = comparing([oldPath, newPath], invocation, destination.format);
  refuseBinaryOnTerminal(destination);

  const inputs = new Inputs(invocation);
  const { body, warnings, added, removed, modified, unchanged } = await compare(inputs);
  reporter.warn(warnings);
  const counts = `${added} added, ${removed} removed, ${modified} modified, ${unchanged} unchanged`;
  const output = { path: destination.path, body, sources: [oldPath, newPath] };
  await new Outputs(invocation, inputs).deliver(output, counts, reporter);
}

export const command: Command = {
  head: `Draws what changed between two versions of a drawing.

Usage:
  excaledge diff <old|-> <new|-> [-o path|-] [options]

The output may also be a GIF that flips between the two, or a file for the editor:
-o changes.gif or -o changes.excalidraw, or --format gif or excalidraw.`,
  examples: `  excaledge diff old.excalidraw new.excalidraw      Writes old_vs_new.png
  excaledge diff old.excalidraw new.excalidraw -o changes.svg --hide-unchanged
  git show main:flow.excalidraw | excaledge diff - flow.excalidraw -o changes.png`,
  flags: { ...COMPARISON_FLAGS, ...DRAWING_FLAGS },
  run: diff,
};
