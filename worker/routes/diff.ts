import { Hono } from "hono";
import * as v from "valibot";
import { DIFF_FORMATS, type DiffRequest, FLAG_WORDS, resolveDiffRequest } from "../../shared-render/index.ts";
import type { RepositoryFile } from "../forges/repository-file.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { formatInPath } from "../http/paths.ts";
import { sendRecipe, withTextForClient } from "../http/respond.ts";
import { bytesOfField, parseMultipart, readRequest, textFields } from "../http/upload.ts";
import { refuseSignedFrame } from "../middleware/access.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem, toProblem } from "../problem.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource, type Source } from "../sources/source.ts";
import { validate } from "../validate.ts";

function flag(description: string, fallback: string): v.GenericSchema<string | undefined, boolean> {
  const isYes = v.transform((word: string) => FLAG_WORDS.get(word) === true);
  return v.optional(v.pipe(v.picklist([...FLAG_WORDS.keys()]), v.description(description), isYes), fallback);
}

export const DIFF_FLAGS = v.object({
  "hide-unchanged": flag("In a diff, leave out what did not change instead of dimming it", "false"),
  tags: flag("In a diff, put a tag on each change", "true"),
});

export const DIFF_QUERY = v.object({
  old: v.pipe(v.string(), v.description("The URL of the earlier version")),
  new: v.pipe(v.string(), v.description("The URL of the later version")),
});

function readDiffRequest(c: AppContext, format?: string, fields?: Record<string, string>): DiffRequest {
  const given = { ...fields, ...c.req.query() };
  const flags = Object.fromEntries(Object.keys(DIFF_FLAGS.entries).map((name) => [name, given[name]?.toLowerCase()]));
  const { "hide-unchanged": hideUnchanged, tags } = validate(DIFF_FLAGS, flags, "The query");
  const request = resolveDiffRequest(
    withTextForClient(c, { ...given, format: format ?? given.format, hideUnchanged, tags }),
  );
  if (request.isScene) refuseSignedFrame(c, "An .excalidraw file");
  return request;
}

async function sourceOfSide(c: AppContext, side: string, url: string): Promise<Source> {
  const { sources, forges } = c.var.services;
  try {
    return await sources.ofLink(parseLink(url, forges), c.var.access);
  } catch (error) {
    const { code, message, headers, cause } = toProblem(error);
    throw new Problem(code, `The ${side} version: ${message}`, { headers, cause });
  }
}

async function diffUrls(c: AppContext): Promise<Response> {
  const request = readDiffRequest(c, formatInPath(c, DIFF_FORMATS));
  const urls = validate(DIFF_QUERY, c.req.query(), "The query");
  const [older, newer] = [await sourceOfSide(c, "old", urls.old), await sourceOfSide(c, "new", urls.new)];
  return sendRecipe(c, { sources: [older, newer], work: { kind: "diff", request } });
}

async function diffUploads(c: AppContext): Promise<Response> {
  const format = formatInPath(c, DIFF_FORMATS);
  const form = await parseMultipart(c, await readRequest(c));
  const [before, after] = [form?.get("old"), form?.get("new")];
  if (!before || !after) throw new Problem("bad-request", 'Post a multipart form with the files "old" and "new".');
  const request = readDiffRequest(c, format, textFields(form));
  const [older, newer] = [
    await inlineSource(await bytesOfField(before)),
    await inlineSource(await bytesOfField(after)),
  ];
  return sendRecipe(c, { sources: [older, newer], work: { kind: "diff", request } });
}

/** What changed in a repository's file since another version, which may have had another name or none. */
export async function diffSince(
  c: AppContext,
  before: RepositoryFile,
  after: RepositoryFile,
  format: string,
): Promise<Response> {
  const request = readDiffRequest(c, format);
  const sources = await c.var.services.sources.ofVersions(before, after, c.var.access);
  return sendRecipe(c, { sources, work: { kind: "diff", request } });
}

const PATHS = ["/diff", "/:file{diff\\.[^/]*}"];

export const diffRoutes = new Hono<AppEnv>().on("GET", PATHS, pictureRoute(diffUrls)).on("POST", PATHS, diffUploads);
