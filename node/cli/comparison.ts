/** What `diff` and `watch` share in comparing two files. */
import {
  animateDiff,
  createDocument,
  createRenderer,
  DIFF_FORMATS,
  type DiffResult,
  quote,
  renderDiff,
  resolveDiffRequest,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { nodeHost } from "../host.ts";
import { type Invocation, wholeNumber } from "./command.ts";
import { concerning, UsageError } from "./failure.ts";
import type { Flags } from "./flags.ts";
import type { Inputs } from "./inputs.ts";
import { chooseDestination, type Destination, displayName, PIPE, stemOf } from "./names.ts";
import type { Reporter } from "./terminal.ts";

export type Versions = [oldPath: string, newPath: string];

const FORMATS: string[] = [...DIFF_FORMATS, "gif"];
const DEFAULT_DELAY = 1000;
/** Browsers slow a quicker GIF down to a tenth of a second a frame. */
const MIN_DELAY = 20;
/** A GIF counts hundredths of a second in 16 bits. */
const MAX_DELAY = 655_350;

export const COMPARISON_FLAGS: Flags = {
  "hide-unchanged": { description: "Leave out what did not change" },
  "no-tags": { description: "Outline the changes, but do not tag them" },
  delay: { value: "ms", description: `How long a GIF shows each version (default ${DEFAULT_DELAY})` },
};

/** Git's name for the missing side of a file that was added or deleted. */
const NO_FILE = "/dev/null";

export function comparisonDestination(
  [oldPath, newPath]: Versions,
  { flags }: Invocation,
  reporter: Reporter,
): Destination {
  const destination = chooseDestination(
    {
      output: flags.get("output"),
      format: flags.get("format"),
      formats: FORMATS,
      defaultStem: `${stemOf(oldPath)}_vs_${stemOf(newPath)}`,
    },
    reporter,
  );
  if (flags.has("delay") && destination.format !== "gif")
    reporter.warn(["--delay has no effect, because it applies only to a GIF."]);
  return destination;
}

async function openBoth([oldPath, newPath]: Versions, inputs: Inputs): Promise<[SceneDocument, SceneDocument]> {
  // A version piped in from Git has its images where the other version lies.
  const open = (path: string, otherPath: string): Promise<SceneDocument> =>
    concerning(displayName(path), async () => {
      if (path === NO_FILE) return createDocument([]);
      return inputs.open(path, path === PIPE ? otherPath : path);
    });
  const [before, after] = [await open(oldPath, newPath), await open(newPath, oldPath)];
  if (oldPath === NO_FILE) before.appState = after.appState;
  if (newPath === NO_FILE) after.appState = before.appState;
  return [before, after];
}

/** Checks the options now, and compares the files whenever the result is called. */
export function comparing(
  versions: Versions,
  invocation: Invocation,
  format: string,
): (inputs: Inputs) => Promise<DiffResult> {
  const { flags, options, limits } = invocation;
  if (!FORMATS.includes(format)) throw new UsageError(`--format takes ${FORMATS.join(", ")}, not ${quote(format)}.`);
  const renderer = createRenderer(nodeHost, limits);
  const request = resolveDiffRequest({
    ...options,
    format: format === "gif" ? "png" : format,
    hideUnchanged: flags.has("hide-unchanged"),
    tags: !flags.has("no-tags"),
  });
  // As in excalirender, 0 stands for the default.
  const delay = Math.max(MIN_DELAY, wholeNumber(invocation, "delay", 0, MAX_DELAY) || DEFAULT_DELAY);
  return async (inputs) => {
    const [before, after] = await openBoth(versions, inputs);
    return format === "gif"
      ? animateDiff(renderer, before, after, request, delay)
      : renderDiff(renderer, before, after, request);
  };
}
