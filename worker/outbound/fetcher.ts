import * as v from "valibot";
import type { Limits } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import { withTimeout } from "../deadline.ts";
import { Problem, toProblem } from "../problem.ts";
import type { Server } from "../variables.ts";
import { type AddressRules, guardAddress } from "./address-guard.ts";

const USER_AGENT = "excaledge-worker";
const REDIRECTS = [301, 302, 303, 307, 308];

export interface FetchRequest {
  url: string;
  /** How messages name the file. Never a query, a key or a token. */
  label: string;
  server?: Server;
  accept?: string;
  /** Headers that go to the first URL's origin and to no other. */
  credentials?: Record<string, string>;
  etag?: string;
}

export interface Fetched {
  bytes: Uint8Array;
  etag?: string;
}

/** The answer to a conditional request whose `etag` still holds. */
export const UNCHANGED = Symbol("unchanged");

function isRateLimit({ status, headers }: Response): boolean {
  if (status !== 403) return status === 429;
  return headers.has("Retry-After") || headers.get("X-RateLimit-Remaining") === "0";
}

function problemOf(response: Response, label: string): Problem {
  const { status } = response;
  if (status === 404 || status === 410) return new Problem("source-not-found", `${label} was not found.`);
  if (isRateLimit(response)) return new Problem("source-unavailable", `The server of ${label} is rate-limiting us.`);
  const code = status >= 500 || status === 408 ? "source-unavailable" : "source-refused";
  return new Problem(code, `The server of ${label} answered with status ${status}.`);
}

/** The Worker may answer under several names, and the address guard knows only the one in use. */
export function refuseLoop(request: Request | undefined): void {
  if (request?.headers.get("User-Agent") !== USER_AGENT) return;
  throw new Problem("url-refused", "The URL is refused: it leads back to this service.");
}

export type Send = (url: string, init: RequestInit) => Promise<Response>;

/** The only way that the Worker reaches outside: guarded at every hop, and limited in time and size. */
export class Fetcher {
  readonly limits: Limits;
  readonly #send: Send;
  readonly #rules: AddressRules;
  readonly #intake: Intake;

  constructor(send: Send, rules: AddressRules, intake: Intake, limits: Limits) {
    this.#send = send;
    this.#rules = rules;
    this.#intake = intake;
    this.limits = limits;
  }

  guard(url: URL, server?: Server): void {
    guardAddress(this.#rules, url, server);
  }

  /** One request, whose redirect is not followed. */
  send(url: URL, init: RequestInit & { headers: Record<string, string> }, server?: Server): Promise<Response> {
    this.guard(url, server);
    return this.#send(url.href, {
      ...init,
      headers: { "User-Agent": USER_AGENT, ...init.headers },
      redirect: "manual",
    });
  }

  get(request: Omit<FetchRequest, "etag">): Promise<Fetched>;
  get(request: FetchRequest): Promise<Fetched | typeof UNCHANGED>;
  async get(request: FetchRequest): Promise<Fetched | typeof UNCHANGED> {
    const milliseconds = this.limits.fetchMilliseconds;
    const tooSlow = (): Problem =>
      new Problem(
        "source-unavailable",
        `${request.label} took over ${milliseconds} ms, the "fetchMilliseconds" limit.`,
      );
    try {
      return await withTimeout(milliseconds, tooSlow, (signal) => this.#receive(request, signal));
    } catch (error) {
      if (toProblem(error).code !== "internal") throw error;
      throw new Problem("source-unavailable", `${request.label} could not be reached.`);
    }
  }

  /** A URL that a drawing names. */
  async getLinked(link: string, base?: URL): Promise<Uint8Array> {
    if (!URL.canParse(link, base)) throw new Problem("bad-input", "Its link is not a URL or a path.");
    const url = new URL(link, base);
    return (await this.get({ url: url.href, label: url.host + url.pathname })).bytes;
  }

  async getJson<Value>(request: Omit<FetchRequest, "etag">, schema: v.GenericSchema<unknown, Value>): Promise<Value> {
    const { bytes } = await this.get({ ...request, accept: "application/json" });
    const answer = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), new TextDecoder().decode(bytes));
    if (!answer.success) throw new Problem("source-refused", `The API's answer about ${request.label} makes no sense.`);
    return answer.output;
  }

  async #receive(request: FetchRequest, signal: AbortSignal): Promise<Fetched | typeof UNCHANGED> {
    const response = await this.#follow(request, signal);
    try {
      if (response.status === 304 && request.etag) return UNCHANGED;
      if (response.status !== 200) throw problemOf(response, request.label);
      return { bytes: await this.#intake.read(response, signal), etag: response.headers.get("ETag") ?? undefined };
    } finally {
      await response.body?.cancel().catch(() => {});
    }
  }

  async #follow(request: FetchRequest, signal: AbortSignal): Promise<Response> {
    const { redirects } = this.limits;
    const first = new URL(request.url);
    let url = first;
    let credentials = request.credentials;
    for (let hop = 0; hop <= redirects; hop++) {
      if (url.origin !== first.origin) credentials = undefined;
      const headers = {
        Accept: request.accept ?? "*/*",
        ...(request.etag && { "If-None-Match": request.etag }),
        ...credentials,
      };
      // Cloudflare's own cache would hold a .png or .svg for hours, whatever the origin says.
      const response = await this.send(url, { headers, signal, cache: "no-store" }, request.server);
      const location = response.headers.get("Location");
      if (!REDIRECTS.includes(response.status) || location === null) return response;
      await response.body?.cancel();
      if (!URL.canParse(location, url)) throw new Problem("source-refused", `${request.label} redirects to a bad URL.`);
      url = new URL(location, url);
    }
    throw new Problem(
      "source-refused",
      `${request.label} redirects more than ${redirects} times, the "redirects" limit.`,
    );
  }
}
