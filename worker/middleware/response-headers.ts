import type { MiddlewareHandler } from "hono";
import type { AppEnv } from "../http/context.ts";
import { ownPath } from "../http/paths.ts";

/** A route may set its own value for any of these. */
const DEFAULT_HEADERS = Object.entries({
  // An SVG opened as a page may show its own fonts, images and styles, and do nothing else.
  "Content-Security-Policy":
    "default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'",
  "X-Content-Type-Options": "nosniff",
  // A link in a drawing must not carry a signed URL away.
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "cross-origin",
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Expose-Headers":
    "ETag, Retry-After, X-Cache, X-Diff, X-Error-Code, X-Render-Warnings, X-Render-Width, X-Render-Height, X-Rendered-By, X-Saved-Theme",
});

export function preflight(request: Request): Response {
  const headers = {
    "Access-Control-Allow-Methods": "GET, HEAD, POST, DELETE, OPTIONS",
    "Access-Control-Allow-Headers": request.headers.get("Access-Control-Request-Headers") ?? "*",
    "Access-Control-Max-Age": "86400",
  };
  return new Response(null, { status: 204, headers });
}

/**
 * Open CORS and strict security headers on every response. No route reads cookies, so any origin may call. Only `/mcp`
 * checks the origin, and so answers its own preflight.
 */
export const responseHeaders: MiddlewareHandler<AppEnv> = async (c, next) => {
  if (c.req.method === "OPTIONS" && ownPath(c) !== "/mcp") c.res = preflight(c.req.raw);
  else await next();
  const { headers } = c.res;
  for (const [name, value] of DEFAULT_HEADERS) {
    if (!headers.has(name)) headers.set(name, value);
  }
};
