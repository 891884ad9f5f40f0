/** Tells what an answer other than success means. GitHub's rules: docs.github.com/rest/using-the-rest-api/rate-limits-for-the-rest-api */
import * as v from "valibot";
import { Problem } from "../problem.ts";

/** GitHub asks for a minute where it names no time. */
const USUAL_WAIT_MILLISECONDS = 60_000;
const LIMIT_WORDS = /rate.?limit|abuse|too many requests/i;
const MAX_REASON_CHARACTERS = 200;
/** GitLab words a missing scope in `error_description`. */
const REASON = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ message: v.optional(v.string()), error_description: v.optional(v.string()) }),
);

/** A server has told us to stop for a while. */
export class RateLimited extends Problem {
  constructor(label: string, waitMilliseconds: number) {
    super("source-unavailable", `The server of ${label} is rate-limiting us.`, {
      headers: { "Retry-After": String(Math.ceil(waitMilliseconds / 1000)) },
    });
  }
}

/** GitLab spells its headers without the `X-`. */
function quotaHeader(headers: Headers, name: "Remaining" | "Reset"): number | undefined {
  const value = Number.parseInt(headers.get(`X-RateLimit-${name}`) ?? headers.get(`RateLimit-${name}`) ?? "", 10);
  return Number.isNaN(value) ? undefined : value;
}

export function remainingQuota(headers: Headers): number | undefined {
  return quotaHeader(headers, "Remaining");
}

/** `Retry-After` is in seconds, or a date. */
function retryAfter(headers: Headers, now: number): number | undefined {
  const text = headers.get("Retry-After") ?? "";
  const milliseconds = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now;
  return Number.isNaN(milliseconds) ? undefined : Math.max(milliseconds, 1000);
}

/** A success says so too when it used the last of the quota, which spares us being refused. */
function untilQuotaReturns(headers: Headers, now: number): number | undefined {
  if (remainingQuota(headers) !== 0) return undefined;
  const wait = (quotaHeader(headers, "Reset") ?? 0) * 1000 - now;
  return wait > 0 ? wait : USUAL_WAIT_MILLISECONDS;
}

/** A secondary limit can be a 403 that says what it is only in its body. */
export function isRateLimit({ status, headers }: Response, body: string): boolean {
  if (status !== 403) return status === 429;
  return headers.has("Retry-After") || remainingQuota(headers) === 0 || LIMIT_WORDS.test(body);
}

/** How long the server wants no more requests, in milliseconds. */
export function waitAskedFor({ status, headers }: Response, isLimit: boolean, now: number): number | undefined {
  const asked = isLimit || status === 503 ? retryAfter(headers, now) : undefined;
  return asked ?? untilQuotaReturns(headers, now) ?? (isLimit ? USUAL_WAIT_MILLISECONDS : undefined);
}

function reasonIn(body: string): string {
  const { success, output } = v.safeParse(REASON, body);
  const reason = success && (output.error_description ?? output.message);
  return reason ? ` It says: ${JSON.stringify(reason.slice(0, MAX_REASON_CHARACTERS))}` : "";
}

export function problemOfStatus(
  status: number,
  label: string,
  transientStatuses: readonly number[] | undefined,
  body: string,
): Problem {
  if (status === 404 || status === 410) return new Problem("source-not-found", `${label} was not found.`);
  const isTransient = status >= 500 || status === 408 || transientStatuses?.includes(status);
  return new Problem(
    isTransient ? "source-unavailable" : "source-refused",
    `The server of ${label} answered with status ${status}.${reasonIn(body)}`,
  );
}
