import type { SceneDocument } from "../containers/document.ts";
import { OPTION_SPECS, type ResolvedOptions, type SettledOptions } from "../options.ts";
import type { Theme } from "../picture.ts";

export function savedThemeOf({ appState }: SceneDocument): Theme {
  return appState.theme === "dark" ? "dark" : "light";
}

/**
 * The caller's options, then the drawing's export settings, then the defaults. `images` stays absent where the file
 * chose the theme, so that each image looks as it does in the editor.
 */
export function settleOptions(given: ResolvedOptions, document: SceneDocument): SettledOptions {
  const { dark, transparent, padding, pngScale, isMask } = document.exportSettings ?? {};
  const theme = given.theme ?? (dark ? "dark" : "light");
  const isScaled = given.format === "png" && given.width === undefined && given.height === undefined;
  return {
    ...given,
    theme: theme === "saved" ? savedThemeOf(document) : theme,
    images: given.images ?? (given.theme === "dark" || given.theme === "auto" ? "invert" : undefined),
    scale: given.scale ?? (isScaled ? pngScale : undefined) ?? 1,
    padding: given.padding ?? (isMask ? 0 : padding) ?? Number(OPTION_SPECS.padding.default),
    transparent: given.transparent ?? (given.background === undefined && Boolean(isMask || transparent)),
    // A job that an earlier release queued has none.
    paper: given.paper ?? "auto",
  };
}
