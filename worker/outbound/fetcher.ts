import * as v from "valibot";
import type { Limits } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import { withTimeout } from "../deadline.ts";
import { Problem, toProblem } from "../problem.ts";
import type { Task } from "../task.ts";
import type { Server } from "../variables.ts";
import { type AddressRules, guardAddress, mayBePrivate } from "./address-guard.ts";
import { type Backoff, quotaOf } from "./backoff.ts";
import { isRateLimit, problemOfStatus, RateLimited, remainingQuota, waitAskedFor } from "./refusals.ts";

const USER_AGENT = "excaledge-worker";
const REDIRECTS = [301, 302, 303, 307, 308];
/** Enough of a refusal's body to tell a rate limit or a reason. */
const MAX_REFUSAL_BYTES = 16_000;

export interface FetchRequest {
  url: string;
  /** How messages name the file. Never a query, a key or a token. */
  label: string;
  server?: Server;
  accept?: string;
  /** Headers that go to the first URL's origin and to no other. */
  credentials?: Record<string, string>;
  etag?: string;
  /** Refusals that say nothing about the file, so that its last good picture stays. */
  transientStatuses?: readonly number[];
  /** Puts the server's reason for a refusal into the message. Not for a URL that a client chose. */
  quotesRefusal?: boolean;
  /** Gets the headers of a success. */
  readHeaders?(headers: Headers): void;
  /** Makes it a write, which follows no redirect. */
  change?: { method: "POST" | "PUT" | "PATCH" | "DELETE"; json?: object };
}

export interface Fetched {
  bytes: Uint8Array;
  etag?: string;
}

/** The answer to a conditional request whose `etag` still holds. */
export const UNCHANGED = Symbol("unchanged");

/** The Worker may answer under several names, and the address guard knows only the one in use. */
export function refuseLoop(request: Request | undefined): void {
  if (request?.headers.get("User-Agent") !== USER_AGENT) return;
  throw new Problem("url-refused", "The URL is refused: it leads back to this service.");
}

export function parseAnswer<Value>({ bytes }: Fetched, label: string, schema: v.GenericSchema<unknown, Value>): Value {
  const answer = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), new TextDecoder().decode(bytes));
  if (!answer.success) throw new Problem("source-unavailable", `The API's answer about ${label} makes no sense.`);
  return answer.output;
}

/** A host that can resolve names must connect to no private address unless `mayBePrivate`. */
export type Send = (url: string, init: RequestInit, address: { mayBePrivate: boolean }) => Promise<Response>;

export interface FetchTools {
  send: Send;
  rules: AddressRules;
  backoff: Backoff;
  intake: Intake;
  task: Task;
  limits: Limits;
}

/** The only way that the Worker reaches outside: guarded at every hop, limited in time and size, and polite. */
export class Fetcher {
  readonly #tools: FetchTools;

  constructor(tools: FetchTools) {
    this.#tools = tools;
  }

  guard(url: URL, server?: Server): void {
    guardAddress(this.#tools.rules, url, server);
  }

  /** One request, whose redirect is not followed and whose answer is not judged. */
  async send(url: URL, init: RequestInit & { headers: Record<string, string> }, server?: Server): Promise<Response> {
    const { send, rules, task } = this.#tools;
    this.guard(url, server);
    task.subrequests++;
    const headers = { "User-Agent": USER_AGENT, ...init.headers };
    const response = await send(
      url.href,
      { ...init, headers, redirect: "manual" },
      { mayBePrivate: mayBePrivate(rules, url, server) },
    );
    task.noteUpstream(url.host, response.status, remainingQuota(response.headers));
    return response;
  }

  fetch(request: Omit<FetchRequest, "etag">): Promise<Fetched>;
  fetch(request: FetchRequest): Promise<Fetched | typeof UNCHANGED>;
  async fetch(request: FetchRequest): Promise<Fetched | typeof UNCHANGED> {
    const milliseconds = this.#tools.limits.fetchMilliseconds;
    const tooSlow = (): Problem =>
      new Problem(
        "source-unavailable",
        `${request.label} took over ${milliseconds} ms, the "fetchMilliseconds" limit.`,
      );
    try {
      return await withTimeout(milliseconds, tooSlow, (signal) => this.#follow(request, signal));
    } catch (error) {
      if (toProblem(error).code !== "internal") throw error;
      throw new Problem("source-unavailable", `${request.label} could not be reached.`);
    }
  }

  /** A URL that a drawing names. */
  async fetchLinked(link: string, etag?: string): Promise<Fetched | typeof UNCHANGED> {
    if (!URL.canParse(link)) throw new Problem("bad-input", "Its link is not a URL or a path.");
    const url = new URL(link);
    return this.fetch({ url: url.href, label: url.host + url.pathname, etag });
  }

  async fetchJson<Value>(request: Omit<FetchRequest, "etag">, schema: v.GenericSchema<unknown, Value>): Promise<Value> {
    return parseAnswer(await this.fetch({ ...request, accept: "application/json" }), request.label, schema);
  }

  async #follow(first: FetchRequest, signal: AbortSignal): Promise<Fetched | typeof UNCHANGED> {
    const { redirects } = this.#tools.limits;
    let request = first;
    for (let hop = 0; hop <= redirects; hop++) {
      const answer = await this.#ask(request, signal);
      if (!(answer instanceof URL)) return answer;
      const isSameOrigin = answer.origin === new URL(request.url).origin;
      request = { ...request, url: answer.href, credentials: isSameOrigin ? request.credentials : undefined };
    }
    throw new Problem(
      "source-refused",
      `${first.label} redirects more than ${redirects} times, the "redirects" limit.`,
    );
  }

  /** One hop: the content, or where to look next. */
  async #ask(request: FetchRequest, signal: AbortSignal): Promise<Fetched | typeof UNCHANGED | URL> {
    const { backoff, intake, task } = this.#tools;
    const { label, etag, change, credentials, server } = request;
    const url = new URL(request.url);
    this.guard(url, server);
    const quota = await quotaOf(url, credentials);
    const pause = await backoff.pauseOf(quota, task.now());
    if (pause) {
      task.notes.paused = url.host;
      throw pause.isLimit
        ? new RateLimited(label, pause.until - task.now())
        : new Problem("source-unavailable", `The server of ${label} is down.`);
    }

    const body = change?.json && JSON.stringify(change.json);
    const headers = {
      Accept: request.accept ?? "*/*",
      ...(etag && { "If-None-Match": etag }),
      ...(body && { "Content-Type": "application/json" }),
      ...credentials,
    };
    // Cloudflare's own cache would hold a .png or .svg for hours, whatever the origin says.
    const init = { method: change?.method, headers, body, signal, cache: "no-store" } as const;
    const response = await this.send(url, init, server).catch(async (error) => {
      if (!(error instanceof Problem) || signal.aborted) await backoff.noteOutcome(quota, task.now(), true);
      throw error;
    });
    try {
      const { status } = response;
      const refusal =
        status === 403 || (status >= 400 && request.quotesRefusal) ? await this.#readRefusal(response, signal) : "";
      await this.#noteQuota(response, refusal, quota, label);
      const location = response.headers.get("Location");
      if (REDIRECTS.includes(status) && location !== null && !change) {
        if (!URL.canParse(location, url)) throw new Problem("source-refused", `${label} redirects to a bad URL.`);
        return new URL(location, url);
      }
      if (status === 304 && etag) return UNCHANGED;
      if (change ? !response.ok : status !== 200)
        throw problemOfStatus(status, label, request.transientStatuses, request.quotesRefusal ? refusal : "");
      request.readHeaders?.(response.headers);
      return { bytes: await intake.read(response, signal), etag: response.headers.get("ETag") ?? undefined };
    } finally {
      await response.body?.cancel().catch(() => {});
    }
  }

  async #readRefusal(response: Response, signal: AbortSignal): Promise<string> {
    const body = await this.#tools.intake.read(response, signal, MAX_REFUSAL_BYTES).catch(() => undefined);
    return new TextDecoder().decode(body);
  }

  /** Takes note of what an answer says about the server's health and our quota. It throws if that is spent. */
  async #noteQuota(response: Response, refusal: string, quota: string, label: string): Promise<void> {
    const { backoff, task } = this.#tools;
    const isLimit = isRateLimit(response, refusal);
    const wait = waitAskedFor(response, isLimit, task.now());
    if (wait !== undefined) await backoff.noteLimit(quota, task.now(), wait);
    await backoff.noteOutcome(quota, task.now(), response.status >= 500);
    if (isLimit) throw new RateLimited(label, wait ?? 0);
  }
}
