import { Hono } from "hono";
import * as v from "valibot";
import { FORMATS } from "../../shared-render/index.ts";
import { isImageProxy } from "../client.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { formatInPath } from "../http/paths.ts";
import { optionsOf, sendRender } from "../http/respond.ts";
import { readUpload } from "../http/upload.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource } from "../sources/source.ts";
import { validate } from "../validate.ts";

export const URL_QUERY = v.object({
  url: v.pipe(
    v.string(),
    v.description("A file's URL, a GitHub, GitLab or gist page, or an excalidraw.com share link"),
  ),
});

async function renderUpload(c: AppContext): Promise<Response> {
  const format = formatInPath(c, FORMATS);
  const { bytes, fields } = await readUpload(c);
  return sendRender(c, await inlineSource(bytes), optionsOf(c, format, fields));
}

async function renderUrl(c: AppContext): Promise<Response> {
  const { services, access } = c.var;
  const options = optionsOf(c, formatInPath(c, FORMATS));
  const link = parseLink(validate(URL_QUERY, c.req.query(), "The query").url, services.forges);
  const response = await sendRender(c, await services.sources.ofLink(link, access), options);
  if (link.kind === "repository") services.views?.remember(link.file, options, isImageProxy(c.req.raw));
  return response;
}

const PATHS = ["/render", "/:file{render\\.[^/]*}"];

export const renderRoutes = new Hono<AppEnv>()
  .on("POST", PATHS, renderUpload)
  .on("GET", PATHS, pictureRoute(renderUrl));
