import { Hono } from "hono";
import { FORMATS } from "../../shared-render/index.ts";
import type { Badge } from "../badges/badge.ts";
import { NAMED_COLORS, rgb } from "../badges/colors.ts";
import { BADGE_REVISION } from "../badges/draw.ts";
import { parseBadgePath } from "../badges/path.ts";
import { readCacheSeconds, readColor, readLook, readOptions } from "../badges/query.ts";
import { fitText } from "../badges/text.ts";
import { parseFileRoute } from "../forges/file-routes.ts";
import type { Forge } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { formatInPath, ownPath } from "../http/paths.ts";
import { sendRecipe, YEAR_SECONDS } from "../http/respond.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem } from "../problem.ts";
import type { Work } from "../render/work.ts";

const DIAGRAM_DEFAULTS = { label: "diagram", color: rgb(0x6965db) };

/** `cacheSeconds` only ever lengthens, and never what a signature guards: that must end when the signature does. */
function keptFor(seconds: number, response: Response): Response {
  const usual = /^public, max-age=(\d+)$/.exec(response.headers.get("Cache-Control") ?? "");
  if (usual && seconds > Number(usual[1])) {
    response.headers.set("Cache-Control", `public, max-age=${Math.min(seconds, YEAR_SECONDS)}`);
  }
  return response;
}

function sendStaticBadge(
  c: AppContext,
  given: { label: string; message: string; color?: string; extension?: string },
): Promise<Response> {
  const query = c.req.query();
  const warnings: string[] = [];
  const color = readColor(given.color, warnings) ?? NAMED_COLORS.brightgreen;
  const badge: Badge = {
    ...readLook(query, { label: given.label, color }, warnings),
    message: fitText(given.message, "message", warnings),
  };
  if (!badge.label && !badge.message) throw new Problem("bad-request", "A badge needs a label or a message.");
  const options = readOptions(query, given.extension, warnings);
  return sendRecipe(c, { sources: [], work: { kind: "badge", revision: BADGE_REVISION, badge, options, warnings } });
}

async function badgeInPath(c: AppContext): Promise<Response> {
  return sendStaticBadge(c, parseBadgePath(ownPath(c).slice("/badge/".length)));
}

/** Shields' older form, whose default colour is grey. */
async function badgeInQuery(c: AppContext): Promise<Response> {
  const message = c.req.query("message") ?? "";
  return sendStaticBadge(c, { label: "", message, color: "lightgrey", extension: formatInPath(c, FORMATS) });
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

  const sources = [await services.sources.ofFile(file, access)];
  const work: Work = { kind: "badge", revision: BADGE_REVISION, badge: { ...look, message: "" }, options, warnings };
  return keptFor(seconds, await sendRecipe(c, { sources, work }));
}

export const badgeRoutes = new Hono<AppEnv>();
for (const forge of FORGES) {
  badgeRoutes.get(
    `/badge/${forge.routePrefix}/*`,
    pictureRoute((c) => diagramBadge(c, forge)),
  );
}
badgeRoutes.get("/badge/*", pictureRoute(badgeInPath));
badgeRoutes.on("GET", ["/static/v1", "/static/:file{v1\\.[^/]*}"], pictureRoute(badgeInQuery));
