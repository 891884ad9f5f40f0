import * as v from "valibot";
import { isImageProxy, preferredType } from "../client.ts";
import type { AppContext } from "../http/context.ts";
import { isBadgeRoute } from "../http/paths.ts";
import { PROBLEM_STATUSES, Problem, type ProblemCode, toProblem } from "../problem.ts";

/** How a family of routes words a problem for a client that wants no picture. */
export type ProblemWriter = (problem: Problem, request: Request) => { contentType: string; body: string };

/** RFC 9457. */
export const PROBLEM_DETAILS = v.object({
  type: v.string(),
  title: v.string(),
  status: v.number(),
  code: v.picklist(Object.keys(PROBLEM_STATUSES)),
  detail: v.string(),
});

export function problemDetails({ code, status, message }: Problem): v.InferOutput<typeof PROBLEM_DETAILS> {
  const title = code[0].toUpperCase() + code.slice(1).replaceAll("-", " ");
  return { type: `urn:excaledge:problem:${code}`, title, status, code, detail: message };
}

const writeProblemJson: ProblemWriter = (problem) => ({
  contentType: "application/problem+json",
  body: JSON.stringify(problemDetails(problem)),
});

/** The real messages of these list a drawing's frames, or quote its file. */
const REDACTED_MESSAGES: Partial<Record<ProblemCode, string>> = {
  "unknown-frame": "The drawing has no frame with this name or id.",
  "bad-input": "The drawing is damaged.",
  "not-a-scene": "The file holds no drawing.",
};

/** A link that is signed for a frame or a badge gives no right to the rest of the drawing. */
function redactForSignedLink(c: AppContext, problem: Problem): Problem {
  const isPartial = c.var.access === "private" && (Boolean(c.req.query("frame")) || isBadgeRoute(c));
  const message = isPartial && REDACTED_MESSAGES[problem.code];
  if (!message) return problem;
  return new Problem(problem.code, `${message} A link that is signed for the whole drawing tells more.`);
}

async function drawProblem(c: AppContext, problem: Problem): Promise<{ contentType: string; body: Uint8Array }> {
  const { passRateLimit, artifacts } = c.var.services;
  const format = /[./]png$/.test(c.req.path) || preferredType(c.req.raw) === "image/png" ? "png" : "svg";
  // A message can quote the request, so drawing it is uncached work like any other.
  const { code, message } = await passRateLimit().then(() => problem, toProblem);
  const work = { kind: "error-card", code, message, format, isUrgent: true } as const;
  const { details, body } = await artifacts.compute({ sources: [], work });
  return { contentType: details.contentType, body };
}

/** Answers an error as a picture where the client wants one, and otherwise as `write` words it. */
export async function sendProblem(
  c: AppContext,
  error: unknown,
  write: ProblemWriter = writeProblemJson,
): Promise<Response> {
  const { task } = c.var;
  const unredacted = toProblem(error);
  task.noteProblem(unredacted);
  const problem = redactForSignedLink(c, unredacted);

  // The proxy turns any error status into a broken image, and a badge has no reader but an <img>.
  const hidesErrors = isImageProxy(c.req.raw) || isBadgeRoute(c);
  const wantsPicture = hidesErrors || preferredType(c.req.raw).startsWith("image/");
  const picture = wantsPicture ? await task.tolerate("error picture", () => drawProblem(c, problem)) : undefined;
  const { contentType, body } = picture ?? write(problem, c.req.raw);
  return new Response(body as BodyInit, {
    status: picture && hidesErrors ? 200 : problem.status,
    headers: { ...problem.headers, "Content-Type": contentType, "X-Error-Code": problem.code },
  });
}
