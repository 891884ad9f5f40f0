import { OPTION_SPECS, type ResolvedOptions, type SettledOptions } from "../options.ts";

/** A warning for each option that was given but cannot change the output. */
export function idleOptionWarnings(given: ResolvedOptions, options: SettledOptions, showsFrames: boolean): string[] {
  const { format, theme, embed, pages, text, images, background, transparent, paper } = options;
  const isSized = options.scale !== 1 || options.width !== undefined || options.height !== undefined;
  const isPadded = Boolean(given.padding) && given.padding !== OPTION_SPECS.padding.default;
  const rules: [isIdle: boolean, warning: string][] = [
    [theme === "auto" && format !== "svg", "Only an SVG can follow the viewer's theme; this picture is light."],
    [embed && format === "pdf", "Excalidraw cannot reopen a PDF, so the scene is not embedded."],
    [pages === "frames" && format !== "pdf", "Only a PDF has pages; this picture shows all frames."],
    [paper !== "auto" && format !== "pdf", 'The option "paper" is ignored, because it applies only to a PDF.'],
    [paper !== "auto" && format === "pdf" && isSized, 'The option "paper" sets the size, so no other option does.'],
    [isPadded && showsFrames, 'The option "padding" is ignored, because a frame has none.'],
    [text === "outlines" && format !== "svg", 'The option "text" is ignored, because it applies only to an SVG.'],
    [
      images === "keep" && theme === "light" && given.theme !== "saved",
      'The option "images" is ignored, because the theme is light.',
    ],
    [background !== undefined && transparent, 'The option "background" is not painted, because "transparent" is on.'],
  ];
  return rules.filter(([isIdle]) => isIdle).map(([, warning]) => warning);
}
