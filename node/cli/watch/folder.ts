/** Follows which drawings a folder holds. */
import { relative } from "node:path";
import { walk } from "../../files/walk.ts";
import type { Invocation } from "../command.ts";
import { isDrawing, isMarkdown, isPicture } from "../exports/drawings.ts";
import type { Task } from "../exports/export.ts";
import { settingsOf, taskOf } from "../exports/settings.ts";
import { currentFingerprint, Inputs } from "../inputs.ts";
import { expectFolder } from "../names.ts";
import { drawingSubject } from "./subjects.ts";
import type { Subject } from "./view.ts";

/** The result lists the drawings that are in the folder when it is called. */
export function folderSubjects(root: string, invocation: Invocation): () => Promise<Subject[]> {
  const folder = invocation.flags.get("output");
  if (folder !== undefined) expectFolder(folder);
  const settings = settingsOf(invocation);
  const known = new Map<string, Subject>();
  /** The fingerprint of each Markdown file when it was last read. */
  const notes = new Map<string, string>();
  /** The drawing that each output is made from. */
  let sources = new Map<string, string>();
  /** What drawings link to. Another drawing's output must not replace it. */
  const linked = new Set<string>();

  // A drawing stays one while it is half written.
  const isListed = (path: string): boolean => {
    if (known.has(path)) return true;
    if (isMarkdown(path)) {
      const fingerprint = currentFingerprint(path);
      if (notes.get(path) === fingerprint) return false;
      notes.set(path, fingerprint);
    }
    return isDrawing(path, settings.limits);
  };
  const noteLinks = (input: string, { fingerprints }: Inputs): void => {
    for (const path of fingerprints.keys()) if (path !== input) linked.add(path);
  };
  const subjectFor = async (task: Task): Promise<Subject> => {
    const { input, output } = task;
    const subject = drawingSubject(relative(root, input), task, settings, invocation);
    const { write } = subject;
    if (!write) return subject;
    if (isMarkdown(input)) {
      const inputs = new Inputs(settings);
      // A fault is reported when the drawing is rendered.
      await inputs.open(input).catch(() => {});
      noteLinks(input, inputs);
    }
    const guardedWrite: typeof write = async (inputs, preview) => {
      const source = sources.get(output) ?? input;
      if (source !== input) throw new Error(`${input}: ${output} is already made from ${source}.`);
      noteLinks(input, inputs);
      for (const path of linked) inputs.spare(path);
      return write(inputs, preview);
    };
    return { ...subject, write: guardedWrite };
  };

  return async () => {
    const subjects: Subject[] = [];
    const found = new Map<string, string>();
    for (const input of walk(root, () => {})) {
      if (!isListed(input)) continue;
      const task = taskOf(input, settings.options.format, folder, root);
      const { output } = task;
      if (found.has(output) && isPicture(input)) continue;
      if (!found.has(output)) found.set(output, input);
      const subject = known.get(input) ?? (await subjectFor(task));
      known.set(input, subject);
      subjects.push(subject);
    }
    sources = found;
    return subjects;
  };
}
