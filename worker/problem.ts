import { RenderError, type RenderErrorCode } from "../shared-render/index.ts";

const RENDER_STATUSES = {
  "bad-option": 400,
  "bad-input": 400,
  "not-a-scene": 422,
  "unknown-frame": 422,
  "input-too-large": 413,
  "limit-exceeded": 422,
} as const satisfies Record<RenderErrorCode, number>;

export const PROBLEM_STATUSES = {
  ...RENDER_STATUSES,
  "bad-request": 400,
  unauthorized: 401,
  "bad-signature": 403,
  "url-refused": 403,
  "origin-refused": 403,
  "not-found": 404,
  "source-not-found": 404,
  "method-not-allowed": 405,
  "upload-too-slow": 408,
  "too-large-for-proxy": 422,
  "rate-limited": 429,
  internal: 500,
  misconfigured: 500,
  "feature-off": 501,
  /** The origin answered, and the answer is no use. */
  "source-refused": 502,
  /** The origin is down, slow or rate-limiting. */
  "source-unavailable": 502,
  "callback-failed": 502,
  busy: 503,
  "storage-unavailable": 503,
} as const;

export type ProblemCode = keyof typeof PROBLEM_STATUSES;

const TRANSIENT_CODES: readonly ProblemCode[] = ["source-unavailable", "busy", "rate-limited", "storage-unavailable"];

/** A failure as the client sees it. Its message names the cause and holds no secret. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly code: ProblemCode;
  readonly headers: Record<string, string>;

  constructor(code: ProblemCode, message: string, options: ErrorOptions & { headers?: Record<string, string> } = {}) {
    super(message, options);
    this.code = code;
    this.headers = options.headers ?? {};
  }

  get status(): number {
    return PROBLEM_STATUSES[this.code];
  }

  /** Whether the same request may succeed later with nothing changed. */
  get isTransient(): boolean {
    return TRANSIENT_CODES.includes(this.code);
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof RenderError) return new Problem(error.code, error.message);
  return new Problem("internal", "The renderer failed on this request. The Worker's log has the cause.", {
    cause: error,
  });
}

export function featureOff(feature: string, setting: string): Problem {
  return new Problem("feature-off", `${feature} is off on this server, because ${setting} is not set.`);
}

/** Resolves to `undefined` where the source does not exist. */
export async function unlessMissing<Value>(attempt: Promise<Value>): Promise<Value | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (toProblem(error).code === "source-not-found") return undefined;
    throw error;
  }
}
