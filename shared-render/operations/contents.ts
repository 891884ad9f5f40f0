import type { ImageFormat } from "../codecs/index.ts";
import type { Inset } from "../containers/inset.ts";
import type { Scene } from "../read/scene.ts";

export interface ImageSummary {
  id: string;
  /** Set for what an Obsidian drawing shows in place of an image file. A card stands for a PDF page or Mermaid text. */
  kind?: Inset["kind"];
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
  /** In the order of their pages. */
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
    const { fileId: id, image, inset } = element;
    images.set(
      id,
      image
        ? { id, format: image.format, width: image.width, height: image.height, bytes: image.bytes.length }
        : { id, ...(inset && { kind: inset.kind }) },
    );
  }
  const frames = scene.frames.map(({ id, name }) => ({ id, name }));
  return { elements: all.length, counts, fonts: [...fonts].sort(), frames, images: [...images.values()] };
}
