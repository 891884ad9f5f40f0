/** What `diff` and `watch` share in comparing two files. */
import {
  createDocument,
  createRenderer,
  DIFF_FORMATS,
  type DiffResult,
  renderDiff,
  resolveDiffRequest,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { nodeHost } from "../host.ts";
import type { Invocation } from "./command.ts";
import { concerning } from "./failure.ts";
import type { Flags } from "./flags.ts";
import type { Inputs } from "./inputs.ts";
import { chooseDestination, type Destination, displayName, PIPE, stemOf } from "./names.ts";
import type { Reporter } from "./terminal.ts";

export type Versions = [oldPath: string, newPath: string];

export const COMPARISON_FLAGS: Flags = {
  "hide-unchanged": { description: "Leave out what did not change" },
  "no-tags": { description: "Outline the changes, but do not tag them" },
};

/** Git's name for the missing side of a file that was added or deleted. */
const NO_FILE = "/dev/null";

export function comparisonDestination(
  [oldPath, newPath]: Versions,
  { flags }: Invocation,
  reporter: Reporter,
): Destination {
  return chooseDestination(
    {
      output: flags.get("output"),
      format: flags.get("format"),
      formats: DIFF_FORMATS,
      defaultStem: `${stemOf(oldPath)}_vs_${stemOf(newPath)}`,
    },
    reporter,
  );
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
  { flags, options, limits }: Invocation,
  format: string,
): (inputs: Inputs) => Promise<DiffResult> {
  const renderer = createRenderer(nodeHost, limits);
  const request = resolveDiffRequest({
    ...options,
    format,
    hideUnchanged: flags.has("hide-unchanged"),
    tags: !flags.has("no-tags"),
  });
  return async (inputs) => renderDiff(renderer, ...(await openBoth(versions, inputs)), request);
}
