import { Hono } from "hono";
import { FORMATS, type ResolvedOptions, type SceneDocument } from "../../shared-render/index.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem } from "../problem.ts";
import type { Artifact } from "../render/artifact.ts";
import { sendRecipe, YEAR_SECONDS } from "../render/respond.ts";
import { fitWarnings } from "../render/warnings.ts";
import { ownPath } from "../routes/paths.ts";
import type { AppContext, AppEnv } from "../services.ts";
import { repositorySource } from "../sources/repository.ts";
import { type Forge, parseRepositoryPath } from "../sources/repository-file.ts";
import type { Badge } from "./badge.ts";
import { NAMED_COLORS, rgb } from "./colors.ts";
import { BADGE_REVISION, drawBadge } from "./draw.ts";
import { parseBadgePath } from "./path.ts";
import { readCacheSeconds, readColor, readLook, readOptions } from "./query.ts";
import { fitText } from "./text.ts";

const DIAGRAM_DEFAULTS = { label: "diagram", color: rgb(0x6965db) };

async function artifactOf(c: AppContext, badge: Badge, options: ResolvedOptions, earlier: string[]): Promise<Artifact> {
  const { body, warnings, ...details } = await drawBadge(c.var.services.renderer, badge, options);
  return { body, details: { ...details, warnings: fitWarnings([...earlier, ...warnings]) } };
}

/** `cacheSeconds` only ever lengthens, and never what a signature guards: that must end when the signature does. */
function keptFor(seconds: number, response: Response): Response {
  const usual = /^public, max-age=(\d+)$/.exec(response.headers.get("Cache-Control") ?? "");
  if (usual && seconds > Number(usual[1])) {
    response.headers.set("Cache-Control", `public, max-age=${Math.min(seconds, YEAR_SECONDS)}`);
  }
  return response;
}

async function staticBadge(c: AppContext): Promise<Response> {
  const query = c.req.query();
  const warnings: string[] = [];
  const path = parseBadgePath(ownPath(c).slice("/badge/".length));
  const color = readColor(path.color, warnings) ?? NAMED_COLORS.brightgreen;
  const badge: Badge = {
    ...readLook(query, { label: path.label, color }, warnings),
    message: fitText(path.message, "message", warnings),
  };
  if (!badge.label && !badge.message) throw new Problem("bad-request", "A badge needs a label or a message.");
  const options = readOptions(query, path.extension, warnings);
  return sendRecipe(c, {
    sources: [],
    variant: ["badge", BADGE_REVISION, badge, options, warnings],
    make: () => artifactOf(c, badge, options, warnings),
  });
}

async function diagramBadge(c: AppContext, forge: Forge): Promise<Response> {
  const { services } = c.var;
  const query = c.req.query();
  const warnings: string[] = [];
  const path = ownPath(c).slice("/badge/gh/".length);
  const extension = FORMATS.find((format) => path.endsWith(`.${format}`));
  const file = parseRepositoryPath(forge, extension ? path.slice(0, path.lastIndexOf(".")) : path, query.ref);
  const look = readLook(query, DIAGRAM_DEFAULTS, warnings);
  const options = readOptions(query, extension, warnings);
  const seconds = readCacheSeconds(query, warnings);

  const make = async ([document]: SceneDocument[]): Promise<Artifact> => {
    const { elements, warnings: ofDrawing } = await services.renderer.describe(document);
    const message = `${elements.toLocaleString("en-US")} ${elements === 1 ? "element" : "elements"}`;
    return artifactOf(c, { ...look, message }, options, [...warnings, ...ofDrawing]);
  };
  const sources = [await repositorySource(services, file)];
  const variant = ["diagram badge", BADGE_REVISION, look, options, warnings];
  return keptFor(seconds, await sendRecipe(c, { sources, variant, make }));
}

export const badgeRoutes = new Hono<AppEnv>()
  .get(
    "/badge/gh/*",
    pictureRoute((c) => diagramBadge(c, "github")),
  )
  .get(
    "/badge/gl/*",
    pictureRoute((c) => diagramBadge(c, "gitlab")),
  )
  .get("/badge/*", pictureRoute(staticBadge));
