import type { ImageFormat } from "../codecs/index.ts";
import { isFrame, type Scene } from "../read/scene.ts";

export interface ImageSummary {
  id: string;
  /** The rest is absent when the file is missing or unreadable. */
  format?: ImageFormat;
  width?: number;
  height?: number;
  bytes?: number;
}

/** What a drawing holds. */
export interface SceneContents {
  /** Those that show, labels included. */
  elements: number;
  /** By element type. */
  counts: Record<string, number>;
  fonts: string[];
  frames: { id: string; name: string }[];
  images: ImageSummary[];
}

export function contentsOf(scene: Scene): SceneContents {
  const all = scene.elements.flatMap((element) => (element.label ? [element, element.label] : element));
  const counts: Record<string, number> = {};
  const fonts = new Set<string>();
  const images = new Map<string, ImageSummary>();
  for (const element of all) {
    counts[element.type] = (counts[element.type] ?? 0) + 1;
    if (element.type === "text") fonts.add(element.family.name);
    if (element.type !== "image") continue;
    const { fileId: id, image } = element;
    images.set(
      id,
      image
        ? { id, format: image.format, width: image.width, height: image.height, bytes: image.bytes.length }
        : { id },
    );
  }
  const frames = scene.elements.filter(isFrame).map(({ id, name }) => ({ id, name }));
  return { elements: all.length, counts, fonts: [...fonts].sort(), frames, images: [...images.values()] };
}
