import type { ResolvedOptions } from "../../shared-render/index.ts";
import type { Badge } from "../badges/badge.ts";
import { NAMED_COLORS } from "../badges/colors.ts";
import { BADGE_REVISION } from "../badges/draw.ts";
import { type BadgeQuery, readOptions, readStyle } from "../badges/query.ts";
import { fitText } from "../badges/text.ts";
import { FORGES } from "../forges/index.ts";
import type { AppContext } from "../http/context.ts";
import { ownPath } from "../http/paths.ts";
import { type Problem, type ProblemCode, toProblem } from "../problem.ts";
import type { Work } from "../render/work.ts";
import { sendProblem } from "./errors.ts";

/** A badge has room for a few words. A problem that is not listed is one of the URL, and is spelled out. */
const SHORT_REASONS: Partial<Record<ProblemCode, string>> = {
  "source-not-found": "not found",
  "bad-input": "damaged file",
  "not-a-scene": "not a drawing",
  "input-too-large": "file too large",
  "limit-exceeded": "too complex",
  "bad-signature": "bad signature",
  "url-refused": "address refused",
  "source-refused": "access refused",
  "source-unavailable": "inaccessible",
  "storage-unavailable": "inaccessible",
  "rate-limited": "rate limited",
  busy: "not ready yet",
  misconfigured: "server misconfigured",
  internal: "internal error",
};

/** As in Shields, red asks the author to fix something, grey does not, and the user's colours are ignored. */
function badgeFor(problem: Problem, label: string, query: BadgeQuery): Badge {
  const shownLabel = fitText(query.label ?? label, "label", []);
  return {
    label: shownLabel,
    message: SHORT_REASONS[problem.code] ?? fitText(problem.message, "message", []),
    color: problem.isTransient || problem.status >= 500 ? NAMED_COLORS.lightgrey : NAMED_COLORS.red,
    style: readStyle(query, []),
    title: `${shownLabel || label}: ${problem.message}`,
  };
}

/** The options may be what is wrong. */
function usableOptions(query: BadgeQuery, format: string): ResolvedOptions {
  const { scale, height, theme, dark } = query;
  try {
    const options = readOptions({ scale, height, theme, dark }, format, []);
    return isCheapToDraw(options) ? options : readOptions({ theme, dark }, format, []);
  } catch {
    return readOptions({}, format, []);
  }
}

/** An error badge is urgent work, which must be cheap. */
function isCheapToDraw({ scale = 1, height = 0 }: ResolvedOptions): boolean {
  return scale <= 4 && height <= 120;
}

/** Answers an error as a badge. Its status is 200, or a README would show a broken image. */
export async function sendErrorBadge(c: AppContext, error: unknown): Promise<Response> {
  const { passRateLimit, task, artifacts } = c.var.services;
  const path = ownPath(c);
  const label = FORGES.some(({ routePrefix }) => path.startsWith(`/badge/${routePrefix}/`)) ? "diagram" : "badge";
  const format = path.endsWith(".png") || c.req.query("format") === "png" ? "png" : "svg";
  // Drawing the request's own words is uncached work like any other. Past the limit, none of them is drawn.
  const refusal = await passRateLimit().then(() => undefined, toProblem);
  const problem = refusal ?? toProblem(error);
  const query = refusal ? { style: c.req.query("style") } : c.req.query();
  task.noteProblem(problem);

  const picture = await task.tolerate("error badge", () => {
    const [badge, options] = [badgeFor(problem, label, query), usableOptions(query, format)];
    const work: Work = { kind: "badge", revision: BADGE_REVISION, badge, options, warnings: [], isUrgent: true };
    return artifacts.compute({ sources: [], work });
  });
  if (!picture) return sendProblem(c, problem);
  return new Response(picture.body as BodyInit, {
    headers: { ...problem.headers, "Content-Type": picture.details.contentType, "X-Error-Code": problem.code },
  });
}
