import { Hono } from "hono";
import * as v from "valibot";
import { DIFF_FORMATS, FORMATS } from "../../shared-render/index.ts";
import { splitExtension } from "../extension.ts";
import { parseFileRoute } from "../forges/file-routes.ts";
import type { Forge } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { ownPath } from "../http/paths.ts";
import { optionsOf, sendRender } from "../http/respond.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { validate } from "../validate.ts";
import { rememberView } from "../webhooks/views.ts";
import { diffSince } from "./diff.ts";

export const REPOSITORY_QUERY = v.object({
  ref: v.optional(v.pipe(v.string(), v.description("A branch, tag or commit; unlike @ref, it may hold slashes"))),
  base: v.optional(v.pipe(v.string(), v.description("Show what changed since this branch, tag or commit"))),
});

async function renderFile(c: AppContext, forge: Forge): Promise<Response> {
  const { services, access } = c.var;
  const { ref, base } = validate(REPOSITORY_QUERY, c.req.query(), "The query");
  const { stem, extension } = splitExtension(ownPath(c).replace(/^\/[^/]*\/?/, ""), base ? DIFF_FORMATS : FORMATS);
  const file = parseFileRoute(forge, stem, ref);
  if (base) return diffSince(c, file, base, extension);
  const options = optionsOf(c, extension);
  const response = await sendRender(c, await services.sources.ofFile(file, access), options);
  rememberView(services, file, options);
  return response;
}

export const repositoryRoutes = new Hono<AppEnv>();
for (const forge of FORGES) {
  repositoryRoutes.get(
    `/${forge.routePrefix}/*`,
    pictureRoute((c) => renderFile(c, forge)),
  );
}
