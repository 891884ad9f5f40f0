import { Hono } from "hono";
import * as v from "valibot";
import { DIFF_FORMATS, FORMATS } from "../../shared-render/index.ts";
import { isImageProxy } from "../client.ts";
import { splitExtension } from "../extension.ts";
import { parseFileRoute } from "../forges/file-routes.ts";
import type { Forge } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import { checkFile } from "../forges/repository-file.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { ownPath } from "../http/paths.ts";
import { optionsOf, sendRender } from "../http/respond.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { validate } from "../validate.ts";
import { diffSince } from "./diff.ts";

export const REPOSITORY_QUERY = v.object({
  ref: v.optional(v.pipe(v.string(), v.description("A branch, tag or commit; unlike @ref, it may hold slashes"))),
  base: v.optional(v.pipe(v.string(), v.description("Show what changed since this branch, tag or commit"))),
  "base-path": v.optional(v.pipe(v.string(), v.description("The file's path at base, if it has been renamed"))),
});

async function renderFile(c: AppContext, forge: Forge): Promise<Response> {
  const { services, access } = c.var;
  const { ref, base, "base-path": basePath } = validate(REPOSITORY_QUERY, c.req.query(), "The query");
  const { stem, extension } = splitExtension(ownPath(c).replace(/^\/[^/]*\/?/, ""), base ? DIFF_FORMATS : FORMATS);
  const file = parseFileRoute(forge, stem, ref);
  if (base) return diffSince(c, checkFile(forge, { ...file, ref: base, path: basePath || file.path }), file, extension);
  const options = optionsOf(c, extension);
  const response = await sendRender(c, await services.sources.ofFile(file, access), options);
  services.views?.remember(file, options, isImageProxy(c.req.raw));
  return response;
}

export const repositoryRoutes = new Hono<AppEnv>();
for (const forge of FORGES) {
  repositoryRoutes.get(
    `/${forge.routePrefix}/*`,
    pictureRoute((c) => renderFile(c, forge)),
  );
}
