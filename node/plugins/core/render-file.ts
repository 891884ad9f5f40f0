/** Renders a drawing on disk into the cache folder, unless it is there already. */
import { createHash } from "node:crypto";
import { basename, join, relative } from "node:path";
import {
  createRenderer,
  describeDocument,
  hidesWords,
  LOCAL_LIMITS,
  messageOf,
  OPTION_SPECS,
  openDocument,
  quote,
  resolveOptions,
  type SceneDocument,
} from "../../../shared-render/index.ts";
import { readFileWithin } from "../../files/read.ts";
import { Root } from "../../files/root.ts";
import { Vaults } from "../../files/vault.ts";
import { nodeHost, packageVersion } from "../../host.ts";
import { type GivenOptions, isOptionName } from "./link.ts";
import type { RenderedPicture, RenderReply, RenderRequest } from "./render.ts";
import { copyPicture, readPicture, storePicture } from "./store.ts";
import { findInVault, isDrawingNote } from "./vault-link.ts";

const KEY_LENGTH = 20;
const MAX_STEM_LENGTH = 40;
/** In pixels. A wider picture is shrunk in most columns, and to about half on a phone. */
const COLUMN_WIDTH = 640;

type PictureSource = (options: GivenOptions) => Promise<RenderedPicture>;

const renderer = createRenderer(nodeHost, LOCAL_LIMITS);

function hashOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Safe in a URL as it is. */
function stemOf(drawing: string): string {
  const [name] = basename(drawing).split(".");
  return (name.match(/[a-z\d]+/gi) ?? ["drawing"]).join("-").slice(0, MAX_STEM_LENGTH);
}

/** Pages show SVGs in `<img>`, where Safari paints before embedded fonts have loaded. */
function withSiteDefaults(given: GivenOptions): GivenOptions {
  const unknown = Object.keys(given).find((name) => !isOptionName(name));
  if (unknown !== undefined) {
    throw new Error(`There is no option ${quote(unknown)}. The options are ${Object.keys(OPTION_SPECS).join(", ")}.`);
  }
  const format = given.format ?? "svg";
  return { ...given, format, text: given.text ?? (format === "svg" ? "outlines" : undefined) };
}

async function renderInto(file: string, document: SceneDocument, options: GivenOptions): Promise<RenderedPicture> {
  const { body, contentType, width, height, summary, warnings } = await renderer.render(
    document,
    resolveOptions(options),
  );
  const description = summary ?? (await describeDocument(renderer, document, options.frame)).summary;
  const picture = { file, mediaType: contentType.split(";")[0], width, height, description, warnings };
  await storePicture(picture, body);
  return picture;
}

/** The drawing at its own size, with text that can be searched. A browser's blank page would not suit a dark one. */
async function fullSizeOptions(given: GivenOptions, document: SceneDocument): Promise<GivenOptions> {
  const { width: _, height: __, scale: ___, ...options } = given;
  // An author may have chosen PNG because it holds no covered words.
  const staysPng = resolveOptions(options).format === "png" && (await hidesWords(renderer, document, options.frame));
  return { ...options, transparent: false, ...(!staysPng && { format: "svg", text: "font" }) };
}

async function withFullSize(
  options: GivenOptions,
  document: SceneDocument,
  pictureOf: PictureSource,
): Promise<RenderedPicture> {
  const picture = await pictureOf(options);
  const isResized = (options.width ?? options.height ?? options.scale) !== undefined;
  if (picture.width <= COLUMN_WIDTH && !isResized) return picture;
  const fullSize = await pictureOf(await fullSizeOptions(options, document));
  return Math.max(picture.width, fullSize.width) > COLUMN_WIDTH ? { ...picture, fullSize } : picture;
}

/** `inputs` is all that the document was made from. */
function cachedPictures(drawing: string, document: SceneDocument, inputs: unknown, cacheDir: string): PictureSource {
  return async (options) => {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const key = hashOf(JSON.stringify([inputs, given.sort()])).slice(0, KEY_LENGTH);
    const file = join(cacheDir, `${stemOf(drawing)}-${key}.${resolveOptions(options).format}`);
    return readPicture(file) ?? (await renderInto(file, document, options));
  };
}

export async function renderFile(request: RenderRequest): Promise<RenderReply> {
  const { link, section, variants, zoom, cacheDir, outputDir } = request;
  const sources = new Set<string>();
  try {
    const root = request.root === undefined ? undefined : new Root(request.root);
    const drawing = link ? await findInVault(link, root) : request.drawing;
    if (variants.length === 0) return { sources: [], pictures: [], isDrawing: isDrawingNote(drawing) };

    const hashes = new Map<string, string>();
    const read = async (path: string): Promise<Uint8Array> => {
      sources.add(path);
      const bytes = readFileWithin(path, LOCAL_LIMITS);
      hashes.set(relative(drawing, path), hashOf(bytes));
      return bytes;
    };
    // Opened every time, since only opening tells which files its links lead to today.
    const document = await openDocument(await read(drawing), LOCAL_LIMITS, new Vaults(read, root).placeOf(drawing));
    const inputs = [packageVersion(), renderer.version, [...hashes].sort(), document.warnings, section];
    const part = { ...document, section };
    const pictureOf = cachedPictures(drawing, part, inputs, cacheDir);
    const pictures: RenderedPicture[] = [];
    for (const options of variants.map(withSiteDefaults)) {
      const picture = zoom ? await withFullSize(options, part, pictureOf) : await pictureOf(options);
      if (outputDir !== undefined) {
        await copyPicture(picture, outputDir);
        if (picture.fullSize) await copyPicture(picture.fullSize, outputDir);
      }
      pictures.push(picture);
    }
    return { sources: [...sources], pictures };
  } catch (error) {
    // Where a drawing was not found, it may yet be saved beside the page.
    return { sources: sources.size > 0 ? [...sources] : [request.drawing], pictures: [], failure: messageOf(error) };
  }
}
