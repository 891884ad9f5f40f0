import { Hono } from "hono";
import * as v from "valibot";
import {
  createDocument,
  DIFF_FORMATS,
  type DiffRequest,
  FLAG_WORDS,
  resolveDiffRequest,
  serializeDocument,
} from "../../shared-render/index.ts";
import { forgeOf } from "../forges/index.ts";
import { checkFile, labelOf, type RepositoryFile } from "../forges/repository-file.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { formatInPath } from "../http/paths.ts";
import { sendRecipe } from "../http/respond.ts";
import { bytesOfField, parseMultipart, readRequest, textFields } from "../http/upload.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem, toProblem, unlessMissing } from "../problem.ts";
import { parseLink } from "../sources/links.ts";
import { fileNotFound } from "../sources/repository-origin.ts";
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
  return resolveDiffRequest({ ...given, format: format ?? given.format, hideUnchanged, tags });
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
  const [older, newer] = await Promise.all([sourceOfSide(c, "old", urls.old), sourceOfSide(c, "new", urls.new)]);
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

async function emptyInPlaceOf(file: RepositoryFile): Promise<Source> {
  const empty = await inlineSource(new TextEncoder().encode(serializeDocument(createDocument([]))));
  return { ...empty, isMoving: true, warnings: [`${labelOf(file)} was not found, so it counts as empty.`] };
}

/** What changed in a repository's file since the ref `base`. A pull request may have added or deleted the file. */
export async function diffSince(c: AppContext, file: RepositoryFile, base: string, format: string): Promise<Response> {
  const { services, access } = c.var;
  const request = readDiffRequest(c, format);
  const baseFile = checkFile(forgeOf(file), { ...file, ref: base });
  const [older, newer] = await Promise.all(
    [baseFile, file].map((side) => unlessMissing(services.sources.ofFile(side, access))),
  );
  if (!older && !newer) throw fileNotFound(file);
  const sides = [older ?? (await emptyInPlaceOf(baseFile)), newer ?? (await emptyInPlaceOf(file))] as const;
  return sendRecipe(c, { sources: [...sides], work: { kind: "diff", request } });
}

const PATHS = ["/diff", "/:file{diff\\.[^/]*}"];

export const diffRoutes = new Hono<AppEnv>().on("GET", PATHS, pictureRoute(diffUrls)).on("POST", PATHS, diffUploads);
