import { Hono } from "hono";
import * as v from "valibot";
import { DIFF_FORMATS, FORMATS } from "../../shared-render/index.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { optionsOf, sendRender } from "../render/respond.ts";
import type { AppContext, AppEnv } from "../services.ts";
import { repositorySource } from "../sources/repository.ts";
import { type Forge, parseRepositoryPath } from "../sources/repository-file.ts";
import { validate } from "../validate.ts";
import { rememberView } from "../webhooks/views.ts";
import { diffSince } from "./diff.ts";
import { ownPath, splitExtension } from "./paths.ts";

export const REPOSITORY_QUERY = v.object({
  ref: v.optional(v.pipe(v.string(), v.description("A branch, tag or commit; unlike @ref, it may hold slashes"))),
  base: v.optional(v.pipe(v.string(), v.description("Show what changed since this branch, tag or commit"))),
});

async function renderFile(c: AppContext, forge: Forge): Promise<Response> {
  const { services } = c.var;
  const { ref, base } = validate(REPOSITORY_QUERY, c.req.query(), "The query");
  const { stem, extension } = splitExtension(ownPath(c).replace(/^\/[^/]*\/?/, ""), base ? DIFF_FORMATS : FORMATS);
  const file = parseRepositoryPath(forge, stem, ref);
  if (base) return diffSince(c, file, base, extension);
  const options = optionsOf(c, extension);
  const response = await sendRender(c, await repositorySource(services, file), options);
  rememberView(services, file, options);
  return response;
}

export const repositoryRoutes = new Hono<AppEnv>()
  .get(
    "/gh/*",
    pictureRoute((c) => renderFile(c, "github")),
  )
  .get(
    "/gl/*",
    pictureRoute((c) => renderFile(c, "gitlab")),
  );
