/** The draw stage holds all knowledge of how Excalidraw looks. It turns a laid-out Scene into Pictures. */
import { parseColor } from "../color.ts";
import { quote, RenderError } from "../errors.ts";
import type { Budget } from "../limits.ts";
import { OPTION_SPECS, type ResolvedOptions } from "../options.ts";
import type { Picture } from "../picture.ts";
import { isEmbed, isFrame, type Scene, type SceneElement } from "../read/scene.ts";
import { HELVETICA } from "../text/families.ts";
import type { StyledText, Typesetter } from "../text/typesetter.ts";
import type { Warnings } from "../warnings.ts";
import { type DrawContext, themed } from "./context.ts";
import { type DrawnElement, drawElement } from "./elements.ts";
import { findFrame, frameView, type View, wholeView } from "./views.ts";

const UNTITLED = "Excalidraw drawing";

function textsOf(element: SceneElement): StyledText[] {
  const texts: StyledText[] = element.label ? [element.label] : [];
  if (element.type === "text") texts.push(element);
  if (isFrame(element)) texts.push({ text: element.name, family: HELVETICA });
  if (isEmbed(element)) texts.push({ text: element.caption, family: HELVETICA });
  if (element.type === "stickynote" && element.created) texts.push({ text: "", family: HELVETICA });
  return texts;
}

/** The text that drawing a scene will set, for loading its fonts first. */
export function textsToSet({ elements }: Scene): StyledText[] {
  return elements.flatMap(textsOf);
}

function drawElements(elements: readonly SceneElement[], context: DrawContext, warnings: Warnings): DrawnElement[] {
  // Embeds are live pages in the editor, above everything else.
  return [...elements.filter((element) => !isEmbed(element)), ...elements.filter(isEmbed)].flatMap((element) => {
    try {
      return drawElement(element, context);
    } catch (error) {
      if (error instanceof RenderError || !(error instanceof Error)) throw error;
      warnings.add(`Element ${quote(element.id)} is left out: it could not be drawn (${error.message}).`);
      return [];
    }
  });
}

export interface DrawTools {
  typesetter: Typesetter;
  budget: Budget;
  warnings: Warnings;
}

/** One picture, or one for each frame of a PDF with `pages=frames`. */
export function drawScene(
  scene: Scene,
  options: ResolvedOptions,
  { typesetter, budget, warnings }: DrawTools,
): { pictures: Picture[]; shown(): SceneElement[] } {
  const frames = scene.elements.filter(isFrame);
  const isPaged = options.format === "pdf" && options.pages === "frames";
  const shownFrames = options.frame === undefined ? (isPaged ? frames : []) : [findFrame(frames, options.frame)];
  if (isPaged && frames.length === 0) warnings.add("The drawing has no frames, so the PDF has one page.");
  if (shownFrames.length > 0 && options.padding > 0 && options.padding !== OPTION_SPECS.padding.default) {
    warnings.add('The option "padding" is ignored, because a frame has none.');
  }
  if (scene.elements.length === 0) warnings.add("The drawing is empty.");

  const canvasColor = parseColor(options.background ?? "") ?? scene.background;
  const invertsBitmaps = options.images === "invert";
  const context: DrawContext = { typesetter, budget, canvasColor, invertsBitmaps, editedYear: scene.editedYear };
  const isShown = ({ frame }: SceneElement): boolean =>
    options.frame === undefined || !frame || frame === shownFrames[0];
  const drawn = drawElements(scene.elements.filter(isShown), context, warnings);

  const views: View[] = shownFrames.map((frame) => frameView(drawn, frame));
  if (views.length === 0) views.push(wholeView(drawn, scene.name || UNTITLED, options.padding));
  const background = options.transparent || canvasColor.a === 0 ? undefined : themed(canvasColor);
  return {
    pictures: views.map(({ picture }) => ({ ...picture, background })),
    shown: () => views.flatMap((view) => view.shown()),
  };
}
