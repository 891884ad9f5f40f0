import type { FontManifest } from "./font-manifest.ts";

/** Raise this whenever the same input would give other bytes: cached pictures are filed under it. */
export const OUTPUT_REVISION = 7;

export function rendererVersionOf(fonts: FontManifest): string {
  return `${OUTPUT_REVISION}-${fonts.version}`;
}
