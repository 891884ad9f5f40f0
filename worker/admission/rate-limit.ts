import ipaddr from "ipaddr.js";
import type { Bindings, RateLimiter } from "../bindings.ts";
import { hasApiToken, isImageProxy } from "../client.ts";
import type { Config } from "../config.ts";
import { sha256 } from "../digest.ts";
import { Problem } from "../problem.ts";
import type { Task } from "../task.ts";

type Limiters = Pick<Bindings, "RENDER_LIMITER" | "PROXY_LIMITER">;

/** Call before uncached work. It throws the `rate-limited` problem, and counts a request once however often it is called. */
export type PassRateLimit = () => Promise<void>;

/** One subscriber usually has a whole IPv6 /64. */
function clientOf(request: Request): string {
  const address = request.headers.get("CF-Connecting-IP") ?? "unknown";
  if (!ipaddr.IPv6.isValid(address)) return address;
  const network = ipaddr.IPv6.parse(address).toNormalizedString().split(":", 4);
  return network.join(":");
}

/** All readers of GitHub share the proxy's addresses, so it is counted per picture, under a higher ceiling. */
async function countersOf(env: Limiters, request: Request): Promise<[RateLimiter | undefined, string][]> {
  const client = clientOf(request);
  if (!isImageProxy(request) || !env.PROXY_LIMITER) return [[env.RENDER_LIMITER, client]];
  const url = new URL(request.url);
  const picture = await sha256(url.pathname + url.searchParams.get("url"));
  return [
    [env.RENDER_LIMITER, `${client} ${picture}`],
    [env.PROXY_LIMITER, client],
  ];
}

/** A queued job has no request, and no limit. */
export function rateLimitOf(
  request: Request | undefined,
  env: Limiters,
  { isRateLimited, apiToken }: Pick<Config, "isRateLimited" | "apiToken">,
  task: Task,
): PassRateLimit {
  let hasPassed = false;
  return async () => {
    if (!request || hasPassed || !isRateLimited || (await hasApiToken(request, apiToken))) return;
    for (const [limiter, key] of await countersOf(env, request)) {
      const outcome = limiter && (await task.tolerate("rate limit", () => limiter.limit({ key })));
      if (outcome?.success === false) {
        throw new Problem("rate-limited", "Too many uncached renders from this address. Try again in a minute.", {
          headers: { "Retry-After": "60" },
        });
      }
    }
    hasPassed = true;
  };
}
