import { Hono } from "hono";
import { quote } from "../shared-render/index.ts";
import type { AppOptions } from "./app-options.ts";
import type { AppEnv } from "./http/context.ts";
import { isBadgeRoute, ownPath } from "./http/paths.ts";
import { verifySignedUrl } from "./middleware/access.ts";
import { sendErrorBadge } from "./middleware/error-badge.ts";
import { sendProblem } from "./middleware/errors.ts";
import { requestScope, withServices } from "./middleware/request-scope.ts";
import { responseHeaders } from "./middleware/response-headers.ts";
import { openApiRoutes } from "./openapi/document.ts";
import { pageRoutes } from "./page/routes.ts";
import { Problem } from "./problem.ts";
import { badgeRoutes } from "./routes/badges.ts";
import { checkRoutes } from "./routes/checks.ts";
import { diffRoutes } from "./routes/diff.ts";
import { healthRoutes } from "./routes/health.ts";
import { inspectRoutes } from "./routes/inspect.ts";
import { krokiRoutes } from "./routes/kroki.ts";
import { mcpRoutes } from "./routes/mcp.ts";
import { renderRoutes } from "./routes/render.ts";
import { repositoryRoutes } from "./routes/repository.ts";
import { sceneRoutes } from "./routes/scenes.ts";
import { webhookRoutes } from "./routes/webhooks.ts";

export type { AppOptions } from "./app-options.ts";
export type { Bindings } from "./bindings.ts";
export type { AppEnv } from "./http/context.ts";
export { createQueueHandler, type QueueHandler } from "./queue.ts";
export { signUrl } from "./signing.ts";

function noRoute(app: Hono<AppEnv>, method: string, path: string): Problem {
  const serves = (other: string): boolean =>
    app.router.match(other, path)[0].some(([[, route]]) => route.method === other);
  const allowed = ["GET", "POST", "DELETE"].filter(serves).join(", ");
  if (allowed === "") return new Problem("not-found", `There is no route ${quote(path)}. /openapi.json lists them.`);
  return new Problem("method-not-allowed", `${quote(path)} takes ${allowed}, not ${method}.`, {
    headers: { Allow: allowed.replace("GET", "GET, HEAD") },
  });
}

/**
 * The whole service as a Hono app, to serve as it is or to mount in another.
 *
 * @example yourApp.route("/diagrams", createApp({ fontManifest, wasm: { harfbuzz, resvg, webp } }));
 */
export function createApp(options: AppOptions): Hono<AppEnv> {
  const app = new Hono<AppEnv>();
  app.onError((error, c) => (isBadgeRoute(c) && c.var.services ? sendErrorBadge : sendProblem)(c, error));
  app.use(requestScope(options), responseHeaders, withServices(options), verifySignedUrl);

  app.route("/", healthRoutes);
  app.route("/", checkRoutes);
  app.route("/", renderRoutes);
  app.route("/", repositoryRoutes);
  app.route("/", diffRoutes);
  app.route("/", inspectRoutes);
  app.route("/", mcpRoutes);
  app.route("/", badgeRoutes);
  app.route("/", sceneRoutes);
  app.route("/", webhookRoutes);
  app.route("/", krokiRoutes);
  app.route("/", openApiRoutes);
  app.route("/", pageRoutes);

  // A route and not `notFound`, which Hono drops when the app is mounted.
  app.all("*", (c) => sendProblem(c, noRoute(app, c.req.method, ownPath(c) || "/")));
  return app;
}
