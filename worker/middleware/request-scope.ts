import type { MiddlewareHandler } from "hono";
import { basePath, routePath } from "hono/route";
import type { AppOptions } from "../app-options.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { createServices } from "../services.ts";
import { Task } from "../task.ts";

/** `app.request()`, as tests call it, has no execution context, and Hono throws when asked for one. */
function keepAlive(c: AppContext, task: Promise<unknown>): void {
  try {
    c.executionCtx.waitUntil(task);
  } catch {
    task.catch(() => {});
  }
}

/** Gives the request its task, and ends it with one log line. */
export function requestScope(options: AppOptions): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    const startedAt = Date.now();
    const task = new Task(options);
    c.set("task", task);
    c.set("baseUrl", new URL(c.req.url).origin + basePath(c).replace(/\/$/, ""));
    const { notes } = task;
    notes.method = c.req.raw.method;

    const handled = next().then(() => {
      // The pattern, not the URL: a path or query can hold a scene, a share-link key or a signature.
      notes.route = routePath(c);
      notes.status = c.res.status;
      notes.cache = c.res.headers.get("X-Cache") ?? undefined;
      notes.milliseconds = Date.now() - startedAt;
    });
    // Registered before the work, so that a client that hangs up cannot leak a gate's ticket.
    keepAlive(
      c,
      handled.finally(() => task.finish()),
    );
    return handled;
  };
}

export function withServices(options: AppOptions): MiddlewareHandler<AppEnv> {
  return (c, next) => {
    c.set("services", createServices(options, c.env ?? {}, { baseUrl: c.var.baseUrl, request: c.req.raw }, c.var.task));
    return next();
  };
}
