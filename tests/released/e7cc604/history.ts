// What the stand-in forge went through while the fixtures were written. Its commit ids follow from the order of pushes.
import { obsidian, showing } from "../../support/obsidian.ts";
import { drawing } from "../../worker/support/scenes.ts";

/** The branch's URL stays at the first commit. Gives the later pushes' payloads, and the pull request. */
export function replayHistory(forge) {
  forge.push({
    "flow.excalidraw": drawing("first"),
    "plan.excalidraw.md": obsidian([showing("[[Note]]")]),
    "Note.md": "linked",
  });
  forge.lags = true;
  const branch = forge.push({ "flow.excalidraw": drawing("second") });
  const tag = forge.push({ "flow.excalidraw": drawing("tagged") }, "tag", { kind: "tags", from: branch.after });
  const pull = forge.propose({ "flow.excalidraw": drawing("proposed") });
  // A tag with the branch's name.
  return { branch, tag: { ...tag, ref: "refs/tags/main" }, pull };
}
