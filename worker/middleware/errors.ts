import * as v from "valibot";
import { passRateLimit } from "../admission/rate-limit.ts";
import { PROBLEM_STATUSES, type Problem, toProblem } from "../problem.ts";
import { errorPicture } from "../render/error-card.ts";
import { ownPath } from "../routes/paths.ts";
import { type AppContext, describeError } from "../services.ts";
import { isImageProxy, preferredType } from "./client.ts";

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

async function drawProblem(c: AppContext, problem: Problem): Promise<{ contentType: string; body: Uint8Array }> {
  const { services } = c.var;
  const wantsPng = /[./]png$/.test(c.req.path) || preferredType(c.req.raw) === "image/png";
  // A message can quote the request, so drawing it is uncached work like any other.
  const shown = await passRateLimit(services).then(() => problem, toProblem);
  const { details, body } = await errorPicture(services, shown, wantsPng ? "png" : "svg");
  return { contentType: details.contentType, body };
}

/** Answers an error as a picture where the client wants one, and otherwise as `write` words it. */
export async function sendProblem(
  c: AppContext,
  error: unknown,
  write: ProblemWriter = writeProblemJson,
): Promise<Response> {
  const { services } = c.var;
  const problem = toProblem(error);
  services.notes.error = problem.code;
  if (problem.cause !== undefined) services.notes.cause = describeError(problem.cause);

  // The proxy turns any error status into a broken image, and a badge has no reader but an <img>.
  const isBadge = ownPath(c).startsWith("/badge/");
  const hidesErrors = isImageProxy(c.req.raw) || isBadge;
  const wantsPicture = hidesErrors || preferredType(c.req.raw).startsWith("image/");
  const picture = wantsPicture ? await services.tolerate("error picture", () => drawProblem(c, problem)) : undefined;
  const { contentType, body } = picture ?? write(problem, c.req.raw);
  return new Response(body as BodyInit, {
    status: picture && hidesErrors ? 200 : problem.status,
    headers: { ...problem.headers, "Content-Type": contentType, "X-Error-Code": problem.code },
  });
}
