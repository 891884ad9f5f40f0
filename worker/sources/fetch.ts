import { readBody } from "../admission/read-body.ts";
import type { Server } from "../config.ts";
import { withTimeout } from "../deadline.ts";
import { Problem, toProblem } from "../problem.ts";
import type { Services } from "../services.ts";
import { guardAddress } from "./address-guard.ts";

export const USER_AGENT = "excaledge-worker";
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

async function follow(services: Services, request: FetchRequest, signal: AbortSignal): Promise<Response> {
  const send = services.options.fetch ?? fetch;
  const { redirects } = services.config.limits;
  const first = new URL(request.url);
  let url = first;
  let credentials = request.credentials;
  for (let hop = 0; hop <= redirects; hop++) {
    guardAddress(services, url, request.server);
    if (url.origin !== first.origin) credentials = undefined;
    const headers = {
      "User-Agent": USER_AGENT,
      Accept: request.accept ?? "*/*",
      ...(request.etag && { "If-None-Match": request.etag }),
      ...credentials,
    };
    // Cloudflare's own cache would hold a .png or .svg for hours, whatever the origin says.
    const response = await send(url.href, { headers, signal, redirect: "manual", cache: "no-store" });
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

async function receive(
  services: Services,
  request: FetchRequest,
  signal: AbortSignal,
): Promise<Fetched | typeof UNCHANGED> {
  const response = await follow(services, request, signal);
  try {
    if (response.status === 304 && request.etag) return UNCHANGED;
    if (response.status !== 200) throw problemOf(response, request.label);
    return { bytes: await readBody(services, response, signal), etag: response.headers.get("ETag") ?? undefined };
  } finally {
    await response.body?.cancel().catch(() => {});
  }
}

/** The Worker may answer under several names, and the address guard knows only the one in use. */
export function refuseLoop({ caller }: Services): void {
  if (caller.request?.headers.get("User-Agent") !== USER_AGENT) return;
  throw new Problem("url-refused", "The URL is refused: it leads back to this service.");
}

/** The only way that the Worker reads from outside: guarded at every hop, and limited in time and size. */
export function fetchSource(services: Services, request: Omit<FetchRequest, "etag">): Promise<Fetched>;
export function fetchSource(services: Services, request: FetchRequest): Promise<Fetched | typeof UNCHANGED>;
export async function fetchSource(services: Services, request: FetchRequest): Promise<Fetched | typeof UNCHANGED> {
  const milliseconds = services.config.limits.fetchMilliseconds;
  const tooSlow = (): Problem =>
    new Problem("source-unavailable", `${request.label} took over ${milliseconds} ms, the "fetchMilliseconds" limit.`);
  try {
    return await withTimeout(milliseconds, tooSlow, (signal) => receive(services, request, signal));
  } catch (error) {
    if (toProblem(error).code !== "internal") throw error;
    throw new Problem("source-unavailable", `${request.label} could not be reached.`);
  }
}
