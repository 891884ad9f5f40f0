import {
  createDocument,
  createRenderer,
  DIFF_FORMATS,
  renderDiff,
  resolveDiffRequest,
  type SceneDocument,
} from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, expectOperands, type Invocation } from "../command.ts";
import { concerning, UsageError } from "../failure.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, displayName, PIPE, stemOf } from "../names.ts";
import { deliver, refuseBinaryOnTerminal } from "../output.ts";
import type { Reporter } from "../terminal.ts";

/** Git's name for the missing side of a file that was added or deleted. */
const NO_FILE = "/dev/null";

async function diff(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { flags, limits } = invocation;
  const [oldPath, newPath] = expectOperands(invocation, 2, "diff two drawings, the old one first");
  if (oldPath === PIPE && newPath === PIPE) throw new UsageError("Only one side of a diff can be standard input.");
  const destination = chooseDestination(
    {
      output: flags.get("output"),
      format: flags.get("format"),
      formats: DIFF_FORMATS,
      defaultStem: `${stemOf(oldPath)}_vs_${stemOf(newPath)}`,
    },
    reporter,
  );
  const request = resolveDiffRequest({
    ...invocation.options,
    format: destination.format,
    hideUnchanged: flags.has("hide-unchanged"),
    tags: !flags.has("no-tags"),
  });
  refuseBinaryOnTerminal(destination);

  const inputs = new Inputs(limits);
  // A version piped in from Git has its images where the other version lies.
  const open = (path: string, otherPath: string): Promise<SceneDocument> =>
    concerning(displayName(path), async () => {
      if (path === NO_FILE) return createDocument([]);
      return inputs.open(path, path === PIPE ? otherPath : path);
    });
  const [before, after] = [await open(oldPath, newPath), await open(newPath, oldPath)];
  if (oldPath === NO_FILE) before.appState = after.appState;
  if (newPath === NO_FILE) after.appState = before.appState;

  const { body, warnings, added, removed, modified, unchanged } = await renderDiff(
    createRenderer(nodeHost, limits),
    before,
    after,
    request,
  );
  reporter.warn(warnings);
  const counts = `${added} added, ${removed} removed, ${modified} modified, ${unchanged} unchanged`;
  await deliver(destination.path, body, counts, inputs, reporter);
}

export const command: Command = {
  head: `Draws what changed between two versions of a drawing.

Usage:
  excaledge diff <old|-> <new|-> [-o path|-] [options]

The output may also be a file for the editor: -o changes.excalidraw, or --format excalidraw.`,
  examples: `  excaledge diff old.excalidraw new.excalidraw      Writes old_vs_new.png
  excaledge diff old.excalidraw new.excalidraw -o changes.svg --hide-unchanged
  git show main:flow.excalidraw | excaledge diff - flow.excalidraw -o changes.png`,
  flags: {
    ...DRAWING_FLAGS,
    "hide-unchanged": { description: "Leave out what did not change" },
    "no-tags": { description: "Outline the changes, but do not tag them" },
  },
  run: diff,
};
