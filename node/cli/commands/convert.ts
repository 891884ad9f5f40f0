import { dirname, join } from "node:path";
import {
  createRenderer,
  FORMATS,
  type Limits,
  type RenderResult,
  type ResolvedOptions,
  resolveOptions,
} from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { expectOperands, type Invocation } from "../arguments.ts";
import { concerning } from "../failure.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, displayName, PIPE, stemOf } from "../names.ts";
import { refuseBinaryOnTerminal, writeOutput } from "../output.ts";
import type { Reporter } from "../terminal.ts";

export function renderFile(
  path: string,
  options: ResolvedOptions,
  inputs: Inputs,
  limits: Limits,
): Promise<RenderResult> {
  return concerning(displayName(path), async () => {
    const document = await inputs.open(path);
    return createRenderer(nodeHost, limits).render(document, options);
  });
}

export async function convert(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { flags, limits } = invocation;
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
