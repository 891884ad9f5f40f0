import { isImageProxy, MAX_PROXY_BYTES } from "../client.ts";
import { LATE, within } from "../deadline.ts";
import type { AppContext } from "../http/context.ts";
import { Problem } from "../problem.ts";

/** The proxy waits about four seconds, and the picture that explains the delay needs some of them. */
const PROXY_MILLISECONDS = 3200;

function checkProxyAccepts(response: Response): void {
  const size = Number(response.headers.get("Content-Length"));
  if (size > MAX_PROXY_BYTES) {
    throw new Problem(
      "too-large-for-proxy",
      `This picture is ${(size / 2 ** 20).toFixed(1)} MiB, and GitHub shows none over 5 MiB. ` +
        "Ask for a smaller PNG, such as .png?width=1200.",
    );
  }
  if (response.ok && !response.headers.get("Content-Type")?.startsWith("image/")) {
    throw new Problem("bad-request", "GitHub shows only .svg and .png as pictures. Link to other formats.");
  }
}

/**
 * Wraps a picture route. What GitHub's proxy would drop becomes a problem, which it gets as a picture.
 * Late work goes on, so that the next view is a cache hit.
 */
export function pictureRoute(handler: (c: AppContext) => Promise<Response>): (c: AppContext) => Promise<Response> {
  return async (c) => {
    if (!isImageProxy(c.req.raw)) return handler(c);
    const work = handler(c);
    c.var.task.defer(work);
    const response = await within(PROXY_MILLISECONDS, work);
    if (response === LATE) {
      throw new Problem("busy", "This drawing is taking longer than GitHub waits for a picture. Reload in a moment.");
    }
    checkProxyAccepts(response);
    return response;
  };
}
