/** The Markdown of a pull request's comment. Names and messages are untrusted text, and go in only as code. */
import type { Revision } from "../forges/pull-request.ts";
import type { ReviewedFile } from "./jobs.ts";

/** Readers do not see it. It is how a later event finds the comment. */
export const MARKER = "<!-- excaledge: visual diff -->";
/** GitHub refuses a comment of over 65,536 characters. */
const MAX_CHARACTERS = 60_000;

/** In a code span nothing is markup, and `@name` or `#1` notifies nobody. */
function asCode(text: string): string {
  const line = text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
  const fence = "`".repeat(1 + Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)));
  return `${fence} ${line} ${fence}`;
}

/** A URL may hold these bare, but they would end a Markdown link. */
function asLinkTarget(url: string): string {
  return url.replace(/[()*']/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

function headingOf({ before, after }: ReviewedFile): string {
  if (before === undefined) return `${asCode(after ?? "")} (added)`;
  if (after === undefined) return `${asCode(before)} (removed)`;
  return before === after ? asCode(after) : `${asCode(after)} (renamed from ${asCode(before)})`;
}

/** @example summaryOf("added=1, removed=0, modified=2, unchanged=9") // "1 added, 2 modified" */
function summaryOf(counts: string): string {
  return [...counts.matchAll(/(added|removed|modified)=([1-9]\d*)/g)]
    .map(([, status, count]) => `${count} ${status}`)
    .join(", ");
}

function bodyOf({ result }: ReviewedFile): string {
  if (!result) return "It was not drawn.";
  if ("error" in result) return `It could not be drawn: ${asCode(result.error.detail)}`;
  const summary = summaryOf(result.counts);
  const url = asLinkTarget(result.url);
  const picture = summary
    ? `Elements: ${summary}.\n\n[![What changed in this drawing](${url})](${url})`
    : "No element looks different.";
  return [picture, ...result.warnings.map((warning) => `Warning: ${asCode(warning)}`)].join("\n\n");
}

export function commentFor(
  { head, mergeBase }: Revision,
  files: readonly ReviewedFile[],
  notes: readonly string[],
): string {
  const sections = files.map((file) => `#### ${headingOf(file)}\n\n${bodyOf(file)}`);
  let room = MAX_CHARACTERS;
  const kept = sections.filter((section) => {
    room -= section.length;
    return room > 0;
  });
  return [
    `${MARKER}\n### Changed drawings`,
    ...(files.length === 0 ? ["No drawing is changed any more."] : kept),
    ...(kept.length < sections.length
      ? [`${sections.length - kept.length} more drawings do not fit in this comment.`]
      : []),
    ...notes,
    `<sub>From ${mergeBase} to ${head}. This comment is kept up to date.</sub>`,
  ].join("\n\n");
}
