import { createRenderer, describeDocument } from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, expectOperands, type Invocation } from "../command.ts";
import { concerning } from "../failure.ts";
import { DRAWING_FLAGS, READING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { displayName } from "../names.ts";
import { printLines, type Reporter } from "../terminal.ts";

async function describe(invocation: Invocation, reporter: Reporter): Promise<void> {
  const [path] = expectOperands(invocation, 1, "describe one drawing, or - for standard input");
  const { limits, flags } = invocation;
  const result = await concerning(displayName(path), async () =>
    describeDocument(createRenderer(nodeHost, limits), await new Inputs(invocation).open(path), flags.get("frame")),
  );
  reporter.warn(result.warnings, displayName(path));
  const words = flags.has("short") ? result.summary : result.text;
  printLines((flags.has("json") ? JSON.stringify(result, null, 2) : words).split("\n"));
}

export const command: Command = {
  head: `Tells in words what a drawing shows: its shapes, the arrows between them, and its loose text.

Usage:
  excaledge describe <file|-> [--json]`,
  examples: `  excaledge describe flow.excalidraw
  excaledge describe deck.excalidraw --frame Intro --short`,
  flags: {
    json: { description: "Print JSON, with the nodes and edges" },
    short: { description: "Print only a summary, fit for alt text" },
    frame: { ...DRAWING_FLAGS.frame, description: "Tell only of this frame, by name or id" },
    ...READING_FLAGS,
  },
  run: describe,
};
