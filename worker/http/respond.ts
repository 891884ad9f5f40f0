import { type ResolvedOptions, resolveOptions } from "../../shared-render/index.ts";
import { isForImage, isImageProxy, MAX_PROXY_BYTES } from "../client.ts";
import { asciiJson, fitWarnings } from "../header-values.ts";
import { toProblem } from "../problem.ts";
import type { Obtained, Recipe } from "../render/artifacts.ts";
import { findLastGood, lastGoodName, noteLastGood } from "../render/last-good.ts";
import type { Source } from "../sources/source.ts";
import type { AppContext } from "./context.ts";

export const YEAR_SECONDS = 365 * 24 * 60 * 60;

/**
 * Safari paints an SVG in an `<img>` before its fonts have loaded, and not again. So an image request that does not
 * name `text` gets outlines.
 */
export function withTextForClient<Given extends Record<string, unknown>>(c: AppContext, given: Given): Given {
  if (given.format !== "svg" || given.text !== undefined) return given;
  c.set("choosesText", true);
  return isForImage(c.req.raw) ? { ...given, text: "outlines" } : given;
}

/** The render options of the query. A format in the path wins over `format=`. */
export function optionsOf(c: AppContext, format?: string, fallbacks?: Record<string, unknown>): ResolvedOptions {
  return resolveOptions(withTextForClient(c, { ...fallbacks, ...c.req.query(), ...(format && { format }) }));
}

function cacheControl(c: AppContext, sources: Source[]): string {
  if (c.req.method === "POST") return "no-store";
  const { config } = c.var.services;
  // A signature can expire or be revoked, so not even a commit is immutable behind one.
  if (c.var.access === "private") return `private, max-age=${config.revalidateSeconds}`;
  if (sources.some((source) => source.isMoving)) return `public, max-age=${config.revalidateSeconds}`;
  return `public, max-age=${YEAR_SECONDS}, immutable`;
}

/** RFC 9110 13.1.2: the comparison is weak. Cloudflare weakens the tag of whatever it compresses. */
function clientTags(c: AppContext): string[] {
  return (c.req.header("If-None-Match") ?? "").split(",").map((tag) => tag.trim().replace(/^W\//, ""));
}

function contentHeaders({ details, size }: Obtained, sources: Source[]): Record<string, string> {
  const warnings = fitWarnings([...sources.flatMap((source) => source.warnings), ...details.warnings]);
  return {
    ...details.headers,
    "Content-Type": details.contentType,
    "Content-Length": String(size),
    ...(details.width !== undefined && { "X-Render-Width": String(details.width) }),
    ...(details.height !== undefined && { "X-Render-Height": String(details.height) }),
    ...(warnings.length > 0 && { "X-Render-Warnings": asciiJson(warnings) }),
  };
}

/** Objects can be out of reach for hours, and the Worker alone may fail to render. A URL then shows what it last did. */
async function obtainOrLastGood(c: AppContext, recipe: Recipe, key: string): Promise<Obtained> {
  const { artifacts, cache, env, task } = c.var.services;
  if (!env.RENDERERS || !recipe.sources.some(({ isMoving }) => isMoving)) return artifacts.obtain(recipe, key);
  const name = await lastGoodName(c.req.url, recipe);
  try {
    const output = await artifacts.obtain(recipe, key);
    await noteLastGood(cache, name, output.key, task.now());
    return output;
  } catch (error) {
    const { code } = toProblem(error);
    const lastGood =
      (code === "busy" || code === "internal") && (await findLastGood(cache, artifacts, name, task.now()));
    if (!lastGood) throw error;
    task.notes.stale = code;
    return lastGood;
  }
}

/**
 * Answers with the recipe's output: cached by content hash, rate-limited and queued when it is not, with `ETag`, 304,
 * `X-Cache` and a `Cache-Control` that follows the sources.
 */
export async function sendRecipe(c: AppContext, recipe: Recipe): Promise<Response> {
  const { artifacts, task } = c.var.services;
  const validators = (key: string, wasCached: boolean): Record<string, string> => ({
    ETag: `"${key}"`,
    "Cache-Control": cacheControl(c, recipe.sources),
    "X-Cache": wasCached ? "HIT" : "MISS",
    ...(c.var.choosesText && { Vary: "Sec-Fetch-Dest, Accept, User-Agent" }),
  });
  const key = await artifacts.keyOf(recipe);
  const tags = clientTags(c);
  if (tags.includes(`"${key}"`)) return new Response(null, { status: 304, headers: validators(key, true) });

  const whole = await obtainOrLastGood(c, recipe, key);
  const output = isImageProxy(c.req.raw) ? await artifacts.fitForProxy(recipe, whole) : whole;
  const headers = {
    ...(whole.size > MAX_PROXY_BYTES && { Vary: "User-Agent" }),
    ...validators(output.key, output.wasCached),
    ...(!output.wasCached && { "X-Rendered-By": String(task.notes.renderedBy) }),
  };
  if (tags.includes("*")) return new Response(null, { status: 304, headers });
  task.notes.bytes = output.size;
  return new Response(output.body as BodyInit, { headers: { ...contentHeaders(output, recipe.sources), ...headers } });
}

export function sendRender(c: AppContext, source: Source, options: ResolvedOptions): Promise<Response> {
  return sendRecipe(c, { sources: [source], work: { kind: "render", options } });
}
