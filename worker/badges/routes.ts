import { Hono } from "hono";
import type { Renderer } from "../../shared-render/index.ts";
import { FORMATS, type ResolvedOptions, type SceneDocument } from "../../shared-render/index.ts";
import { parseFileRoute } from "../forges/file-routes.ts";
import type { Forge } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { ownPath } from "../http/paths.ts";
import { sendRecipe, YEAR_SECONDS } from "../http/respond.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem } from "../problem.ts";
import { type Artifact, toArtifact } from "../render/recipes.ts";
import type { Badge } from "./badge.ts";
import { NAMED_COLORS, rgb } from "./colors.ts";
import { BADGE_REVISION, drawBadge } from "./draw.ts";
import { parseBadgePath } from "./path.ts";
import { readCacheSeconds, readColor, readLook, readOptions } from "./query.ts";
import { fitText } from "./text.ts";

const DIAGRAM_DEFAULTS = { label: "diagram", color: rgb(0x6965db) };

async function artifactOf(
  renderer: Renderer,
  badge: Badge,
  options: ResolvedOptions,
  earlier: string[],
): Promise<Artifact> {
  const result = await drawBadge(renderer, badge, options);
  return toArtifact({ ...result, warnings: [...earlier, ...result.warnings] });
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
    make: (renderer) => artifactOf(renderer, badge, options, warnings),
  });
}

async function diagramBadge(c: AppContext, forge: Forge): Promise<Response> {
  const { services, access } = c.var;
  const query = c.req.query();
  const warnings: string[] = [];
  const path = ownPath(c).slice(`/badge/${forge.routePrefix}/`.length);
  const extension = FORMATS.find((format) => path.endsWith(`.${format}`));
  const file = parseFileRoute(forge, extension ? path.slice(0, path.lastIndexOf(".")) : path, query.ref);
  const look = readLook(query, DIAGRAM_DEFAULTS, warnings);
  const options = readOptions(query, extension, warnings);
  const seconds = readCacheSeconds(query, warnings);

  const make = async (renderer: Renderer, [document]: SceneDocument[]): Promise<Artifact> => {
    const { elements, warnings: ofDrawing } = await renderer.info(document);
    const message = `${elements.toLocaleString("en-US")} ${elements === 1 ? "element" : "elements"}`;
    return artifactOf(renderer, { ...look, message }, options, [...warnings, ...ofDrawing]);
  };
  const sources = [await services.sources.ofFile(file, access)];
  const variant = ["diagram badge", BADGE_REVISION, look, options, warnings];
  return keptFor(seconds, await sendRecipe(c, { sources, variant, make }));
}

export const badgeRoutes = new Hono<AppEnv>();
for (const forge of FORGES) {
  badgeRoutes.get(
    `/badge/${forge.routePrefix}/*`,
    pictureRoute((c) => diagramBadge(c, forge)),
  );
}
badgeRoutes.get("/badge/*", pictureRoute(staticBadge));
