import { Hono } from "hono";
import * as v from "valibot";
import { FORMATS } from "../../shared-render/index.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { optionsOf, sendRender } from "../render/respond.ts";
import type { AppContext, AppEnv } from "../services.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource } from "../sources/source.ts";
import { readUpload } from "../sources/upload.ts";
import { linkSource } from "../sources/web.ts";
import { validate } from "../validate.ts";
import { rememberView } from "../webhooks/views.ts";
import { formatInPath } from "./paths.ts";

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
  const { services } = c.var;
  const options = optionsOf(c, formatInPath(c, FORMATS));
  const link = parseLink(validate(URL_QUERY, c.req.query(), "The query").url, services.config);
  const response = await sendRender(c, await linkSource(services, link), options);
  if (link.kind === "repository") rememberView(services, link.file, options);
  return response;
}

const PATHS = ["/render", "/:file{render\\.[^/]*}"];

export const renderRoutes = new Hono<AppEnv>()
  .on("POST", PATHS, renderUpload)
  .on("GET", PATHS, pictureRoute(renderUrl));
