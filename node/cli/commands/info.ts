import { createRenderer, type Info } from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, expectOperands, type Invocation } from "../command.ts";
import { concerning } from "../failure.ts";
import { READING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { displayName } from "../names.ts";
import { printLines, type Reporter } from "../terminal.ts";

const LABEL_WIDTH = 11;

function section(label: string, values: readonly string[]): string[] {
  return (values.length > 0 ? values : ["none"]).map(
    (value, index) => (index === 0 ? label : "").padEnd(LABEL_WIDTH) + value,
  );
}

function asText(description: Info): string[] {
  const { container, width, height, savedTheme, elements, counts, fonts, frames, images } = description;
  const byType = Object.entries(counts).sort(([, a], [, b]) => b - a);
  return [
    ...section("Container", [container]),
    ...section("Size", [`${width} x ${height}`]),
    ...(savedTheme === "dark" ? section("Theme", ["saved dark; --theme saved renders it so"]) : []),
    ...section("Elements", [String(elements), ...byType.map(([type, count]) => `  ${count} ${type}`)]),
    ...section("Fonts", fonts),
    ...section(
      "Frames",
      frames.map(({ id, name }) => `${name} (id ${id})`),
    ),
    ...section(
      "Images",
      images.map((image) =>
        image.format
          ? `${image.id} (${image.format}, ${image.width} x ${image.height}, ${image.bytes} bytes)`
          : `${image.id} (missing)`,
      ),
    ),
  ];
}

async function info(invocation: Invocation, reporter: Reporter): Promise<void> {
  const [path] = expectOperands(invocation, 1, "info one drawing, or - for standard input");
  const { limits } = invocation;
  const inputs = new Inputs(invocation);
  const description = await concerning(displayName(path), async () =>
    createRenderer(nodeHost, limits).info(await inputs.open(path)),
  );
  reporter.warn(description.warnings, displayName(path));
  printLines(invocation.flags.has("json") ? JSON.stringify(description, null, 2).split("\n") : asText(description));
}

export const command: Command = {
  head: `Lists a drawing's elements, size, fonts, frames and images.

Usage:
  excaledge info <file|-> [--json]`,
  examples: `  excaledge info flow.excalidraw
  excaledge info deck.excalidraw --json | jq -r '.frames[].name'`,
  flags: { json: { description: "Print JSON" }, ...READING_FLAGS },
  run: info,
};
