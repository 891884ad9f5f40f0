import type { MiddlewareHandler } from "hono";
import { basePath, routePath } from "hono/route";
import { type AppContext, type AppEnv, type AppOptions, Services } from "../services.ts";

/** `app.request()`, as tests call it, has no execution context, and Hono throws when asked for one. */
function keepAlive(c: AppContext, task: Promise<unknown>): void {
  try {
    c.executionCtx.waitUntil(task);
  } catch {
    task.catch(() => {});
  }
}

/** Gives the request its services, and ends it with one log line. */
export function requestScope(options: AppOptions): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    const startedAt = Date.now();
    const baseUrl = new URL(c.req.url).origin + basePath(c).replace(/\/$/, "");
    const services = new Services(options, c.env ?? {}, { baseUrl, request: c.req.raw });
    c.set("services", services);
    const { notes } = services;
    notes.method = c.req.raw.method;

    const handled = next().then(() => {
      // The pattern, not the URL: a path or query can hold a scene, a share-link key or a signature.
      notes.route = routePath(c);
      notes.status = c.res.status;
      notes.cache = c.res.headers.get("X-Cache") ?? undefined;
      notes.milliseconds = Date.now() - startedAt;
    });
    // Registered before the work, so that a client that hangs up cannot strand a place in a gate.
    keepAlive(
      c,
      handled.finally(() => services.finish()),
    );
    return handled;
  };
}
