import { crc32 } from "node:zlib";
import type { SceneDocument } from "../containers/document.ts";
import { type Inset, insetOf } from "../containers/inset.ts";

/** A drawing's own content, and the drawings that it links to. */
interface Summary {
  checksum: number;
  linked: Set<SceneDocument>;
}

const summaries = new WeakMap<SceneDocument, Summary>();
const signatures = new WeakMap<SceneDocument, number>();

/** All of an inset but a drawing's content. */
function checksumOf(inset: Inset): number {
  return crc32(JSON.stringify(inset.kind === "drawing" ? [inset.section, [...(inset.colors ?? [])]] : inset));
}

function summarize(document: SceneDocument): Summary {
  const insets = Object.values(document.files).flatMap((file) => insetOf(file) ?? []);
  const { elements, files, exportSettings } = document;
  return {
    checksum: crc32(JSON.stringify([elements, files, exportSettings, insets.map(checksumOf)])),
    linked: new Set(insets.flatMap((inset) => (inset.kind === "drawing" ? inset.document : []))),
  };
}

function signDrawing(root: SceneDocument): number {
  const reached = new Set([root]);
  let signature = 0;
  for (const document of reached) {
    const summary = summaries.get(document) ?? summarize(document);
    summaries.set(document, summary);
    signature = crc32(String(summary.checksum), signature);
    for (const linked of summary.linked) reached.add(linked);
  }
  signatures.set(root, signature);
  return signature;
}

/** Equal for insets with the same content, down through all that they link to. */
export function signatureOf(inset: Inset): number[] {
  if (inset.kind !== "drawing") return [checksumOf(inset)];
  return [checksumOf(inset), signatures.get(inset.document) ?? signDrawing(inset.document)];
}
