import { type EncodedImage, readImage } from "../codecs/index.ts";
import { isObject, type JsonObject } from "../containers/document.ts";
import { quote, RenderError } from "../errors.ts";
import { unreadableImage, type Warnings } from "../warnings.ts";
import { clamp, readBase } from "./base-element.ts";
import { type Fields, LONGEST, toId, toNumber } from "./fields.ts";
import type { ImageElement } from "./scene.ts";

const SMALLEST_CROP = 1e-3;
const LARGEST_SCALE = 100;

/** A document's images, each read once however often it is shown. */
export class ImageFiles {
  readonly #files: JsonObject;
  readonly #warnings: Warnings;
  readonly #images = new Map<string, EncodedImage | undefined>();

  constructor(files: JsonObject, warnings: Warnings) {
    this.#files = files;
    this.#warnings = warnings;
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
  const isSound = Math.min(width, height) >= SMALLEST_CROP && Math.hypot(x, y, width, height) <= LONGEST;
  return isSound ? { x, y, width, height } : fields.reject("crop");
}

export function readImageElement(fields: Fields, files: ImageFiles): ImageElement {
  const base = readBase(fields, "image");
  const fileId = toId(fields.raw.fileId) ?? "";
  const image = files.get(fileId);
  if (image && fields.raw.width === undefined && fields.raw.height === undefined) {
    base.width = image.width;
    base.height = image.height;
  }
  const [scaleX, scaleY] = (fields.pair("scale") ?? [1, 1]).map((each) => clamp(each, -LARGEST_SCALE, LARGEST_SCALE));
  const scale: ImageElement["scale"] = [scaleX || 1, scaleY || 1];
  return Object.assign(base, { fileId, image, scale, crop: readCrop(fields) });
}
