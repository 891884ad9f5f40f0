/** What `convert` and `watch` read from their flags about the files to make. */
import { dirname, join, relative } from "node:path";
import { FORMATS, resolveOptions } from "../../../shared-render/index.ts";
import type { Invocation } from "../command.ts";
import { UsageError } from "../failure.ts";
import type { Flags } from "../flags.ts";
import { chooseDestination, type Destination, PIPE, stemOf } from "../names.ts";
import type { Reporter } from "../terminal.ts";
import type { Settings, Task } from "./export.ts";

export const EXPORT_FLAGS: Flags = {
  pair: { description: "Write flow.light.svg and flow.dark.svg" },
  frames: { description: "Write a file per frame, such as deck.01-intro.png" },
};

const EXCLUSIVE_FLAGS = [
  ["pair", "theme"],
  ["pair", "dark"],
  ["frames", "frame"],
  ["frames", "pages"],
];

/** A pair is for a web page's `<picture>`, so it is an SVG unless the user says otherwise. */
function defaultFormat({ flags }: Invocation): string {
  return flags.has("pair") ? "svg" : "png";
}

export function settingsOf(invocation: Invocation, format: string | undefined = invocation.options.format): Settings {
  const { flags, options, limits, fonts } = invocation;
  for (const [flag, rival] of EXCLUSIVE_FLAGS) {
    if (flags.has(flag) && flags.has(rival)) throw new UsageError(`Give --${flag} or --${rival}, not both.`);
  }
  return {
    options: resolveOptions({ ...options, format: format ?? defaultFormat(invocation) }),
    limits,
    fonts,
    pair: flags.has("pair"),
    frames: flags.has("frames"),
  };
}

/** Where the only drawing of a command line goes. */
export function destinationOf(input: string, invocation: Invocation, reporter: Reporter): Destination {
  const { flags } = invocation;
  return chooseDestination(
    {
      output: flags.get("output") ?? (input === PIPE ? PIPE : undefined),
      format: flags.get("format"),
      formats: FORMATS,
      defaultFormat: defaultFormat(invocation),
      defaultStem: join(dirname(input), stemOf(input)),
      isSeveral: flags.has("pair") || flags.has("frames"),
    },
    reporter,
  );
}

/** Beside the drawing, or else in `folder`, at the place that the drawing has under `tree`. */
export function taskOf(input: string, format: string, folder: string | undefined, tree: string = dirname(input)): Task {
  const root = folder ?? tree;
  return { input, root, output: join(root, relative(tree, dirname(input)), `${stemOf(input)}.${format}`) };
}
