import { completeDocument, createRenderer } from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, expectOperands, type Invocation } from "../command.ts";
import { concerning } from "../failure.ts";
import { READING_FLAGS, WRITING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, displayName, PIPE, stemOf } from "../names.ts";
import { Outputs } from "../output.ts";
import type { Reporter } from "../terminal.ts";

async function complete(invocation: Invocation, reporter: Reporter): Promise<void> {
  const [path] = expectOperands(invocation, 1, "complete one drawing, or - for standard input");
  const { limits, flags } = invocation;
  const output = flags.get("output") ?? (path === PIPE ? PIPE : undefined);
  const request = { output, format: "excalidraw", formats: ["excalidraw"], defaultStem: stemOf(path) };
  const destination = chooseDestination(request, reporter);
  const inputs = new Inputs(invocation);
  const { body, warnings } = await concerning(displayName(path), async () =>
    completeDocument(createRenderer(nodeHost, limits), await inputs.open(path)),
  );
  reporter.warn(warnings, displayName(path));
  const completed = { path: destination.path, body, sources: [path] };
  await new Outputs(invocation, inputs).deliver(completed, `${body.length} bytes`, reporter);
}

export const command: Command = {
  head: `Writes shorthand out in full, as a file that Excalidraw opens with its labels and arrows bound.

Usage:
  excaledge complete <file|-> [-o path|-]`,
  examples: "  excaledge complete flow.json      Writes flow.excalidraw",
  flags: { ...WRITING_FLAGS, ...READING_FLAGS },
  run: complete,
};
