import type { RateLimiter } from "../bindings.ts";
import { sha256 } from "../digest.ts";
import { hasApiToken, isImageProxy } from "../middleware/client.ts";
import { Problem } from "../problem.ts";
import type { Services } from "../services.ts";

/** One subscriber usually has a whole IPv6 /64. */
function clientOf(request: Request): string {
  const address = request.headers.get("CF-Connecting-IP") ?? "unknown";
  if (!address.includes(":")) return address;
  const [head, tail = []] = address.split("::").map((half) => half.split(":"));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

/** All readers of GitHub share the proxy's addresses, so it is counted per picture, under a higher ceiling. */
async function countersOf({ env }: Services, request: Request): Promise<[RateLimiter | undefined, string][]> {
  const client = clientOf(request);
  if (!isImageProxy(request) || !env.PROXY_LIMITER) return [[env.RENDER_LIMITER, client]];
  const url = new URL(request.url);
  const picture = await sha256(url.pathname + url.searchParams.get("url"));
  return [
    [env.RENDER_LIMITER, `${client} ${picture}`],
    [env.PROXY_LIMITER, client],
  ];
}

/** Call before uncached work. A request is counted once, however much of it there is. */
export async function passRateLimit(services: Services): Promise<void> {
  const { request } = services.caller;
  if (!request || services.hasPassedRateLimit || !services.config.isRateLimited) return;
  if (await hasApiToken(services)) return;
  for (const [limiter, key] of await countersOf(services, request)) {
    const outcome = limiter && (await services.tolerate("rate limit", () => limiter.limit({ key })));
    if (outcome?.success === false) {
      throw new Problem("rate-limited", "Too many uncached renders from this address. Try again in a minute.", {
        headers: { "Retry-After": "60" },
      });
    }
  }
  services.hasPassedRateLimit = true;
}
