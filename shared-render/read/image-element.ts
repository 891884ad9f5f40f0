import { type EncodedImage, readImage } from "../codecs/index.ts";
import { isObject, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { type CardInset, formula, type Inset, insetOf } from "../containers/inset.ts";
import { quote, RenderError } from "../errors.ts";
import { unreadableImage, type Warnings } from "../warnings.ts";
import { clamp, readBase } from "./base-element.ts";
import { type Fields, MAX_LENGTH, toId, toNumber } from "./fields.ts";
import type { ImageElement } from "./scene.ts";

const MIN_CROP_SIZE = 1e-3;
const MAX_SCALE = 100;
const MAX_MERMAID_CHARACTERS = 4000;

function mermaidCard(source: string): CardInset {
  const text = source.trim().slice(0, MAX_MERMAID_CHARACTERS);
  return {
    kind: "card",
    name: "Mermaid",
    blocks: [
      { text: "Mermaid diagram", heading: 3 },
      { text, isCode: true },
    ],
    warning: "A Mermaid diagram is shown as its text, because the file holds no picture of it.",
  };
}

/** A document's images, each read once however often it is shown. */
export class ImageFiles {
  readonly #files: JsonObject;
  readonly #warnings: Warnings;
  readonly #images = new Map<string, EncodedImage | undefined>();

  constructor({ files, linkedFiles }: SceneDocument, warnings: Warnings) {
    for (const { fileId, isLeftOut } of linkedFiles) if (isLeftOut) this.#images.set(fileId, undefined);
    this.#files = files;
    this.#warnings = warnings;
  }

  /** The Obsidian plugin does not store what it can draw again from the element's own data. */
  insetFor(fileId: string, { latex, mermaidText }: JsonObject): Inset | undefined {
    const file = this.#files[fileId];
    if (isObject(file)) return insetOf(file);
    if (typeof mermaidText === "string") return mermaidCard(mermaidText);
    return typeof latex === "string" ? formula(latex) : undefined;
  }

  get(fileId: string): EncodedImage | undefined {
    if (!this.#images.has(fileId)) this.#images.set(fileId, this.#read(fileId));
    return this.#images.get(fileId);
  }

  #read(fileId: string): EncodedImage | undefined {
    const file = this.#files[fileId];
    if (!isObject(file) || typeof file.dataURL !== "string") {
      this.#warnings.add(`The image ${quote(fileId)} is not in the file; a placeholder is shown.`);
      return undefined;
    }
    try {
      return readImage(file.dataURL, this.#warnings);
    } catch (error) {
      if (error instanceof RenderError) throw error;
      this.#warnings.add(unreadableImage(fileId, error));
      return undefined;
    }
  }
}

function readCrop(fields: Fields): ImageElement["crop"] {
  const { crop } = fields.raw;
  if (!crop) return undefined;
  const values = isObject(crop) ? [crop.x, crop.y, crop.width, crop.height] : [];
  const [x, y, width, height] = values.map((value) => toNumber(value) ?? Number.NaN);
  const isSound = Math.min(width, height) >= MIN_CROP_SIZE && Math.hypot(x, y, width, height) <= MAX_LENGTH;
  return isSound ? { x, y, width, height } : fields.reject("crop");
}

function readNaturalSize(crop: Fields): ImageElement["naturalSize"] {
  const [width, height] = [crop.raw.naturalWidth, crop.raw.naturalHeight].map((side) => toNumber(side) ?? 0);
  return Math.min(width, height) >= 1 && Math.max(width, height) <= MAX_LENGTH ? [width, height] : undefined;
}

function readInversion(data: Fields, isVector: boolean): boolean | undefined {
  if (isVector) return data.flag("doNotInvertSVGInDarkMode") ? false : undefined;
  const isPdfPage = Boolean(data.raw.pdfPageViewProps) && data.raw.invertBitmapInDarkmode !== false;
  return isPdfPage || data.flag("invertBitmapInDarkmode") || undefined;
}

export function readImageElement(fields: Fields, files: ImageFiles): ImageElement {
  const base = readBase(fields, "image");
  const fileId = toId(fields.raw.fileId) ?? "";
  const data = fields.within("customData");
  const inset = files.insetFor(fileId, data.raw);
  const image = inset ? undefined : files.get(fileId);
  if (image && fields.raw.width === undefined && fields.raw.height === undefined) {
    base.width = image.width;
    base.height = image.height;
  }
  const [scaleX, scaleY] = (fields.pair("scale") ?? [1, 1]).map((each) => clamp(each, -MAX_SCALE, MAX_SCALE));
  const scale: ImageElement["scale"] = [scaleX || 1, scaleY || 1];
  return Object.assign(base, {
    fileId,
    image,
    inset,
    invertsInDark: readInversion(data, inset !== undefined || image?.format === "svg"),
    scale,
    crop: readCrop(fields),
    naturalSize: readNaturalSize(fields.within("crop")),
  });
}
