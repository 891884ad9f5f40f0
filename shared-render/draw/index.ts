/** The draw stage holds all knowledge of how Excalidraw looks. It turns a laid-out Scene into Pictures. */
import { type Color, parseColor } from "../color.ts";
import { quote, RenderError } from "../errors.ts";
import type { Budget } from "../limits.ts";
import type { SettledOptions } from "../options.ts";
import type { Picture } from "../picture.ts";
import { type FrameElement, isEmbed, isFrame, type Scene, type SceneElement } from "../read/scene.ts";
import { HELVETICA } from "../text/families.ts";
import type { StyledText, Typesetter } from "../text/typesetter.ts";
import type { Warnings } from "../warnings.ts";
import { type DrawContext, themed } from "./context.ts";
import { type DrawnElement, drawElement } from "./elements.ts";
import { maskView } from "./mask.ts";
import { canShow, findFrame, frameView, type View, wholeView } from "./views.ts";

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

export function drawElements(
  elements: readonly SceneElement[],
  context: DrawContext,
  warnings: Warnings,
): DrawnElement[] {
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

/** For showing elements without the frames that they are in. */
export function outOfFrames(elements: readonly SceneElement[]): SceneElement[] {
  return elements.map((element) => ({ ...element, frame: undefined }));
}

/** The whole drawing, as its owner exports it. */
export function drawWhole(scene: Scene, padding: number, context: DrawContext, warnings: Warnings): View {
  const title = scene.name || UNTITLED;
  const drawn = drawElements(scene.isMask ? outOfFrames(scene.elements) : scene.elements, context, warnings);
  const masked = scene.isMask ? maskView(drawn, title, padding, context.budget) : undefined;
  if (scene.isMask && !masked) warnings.add("The drawing is a mask, but holds no image; its shapes are shown.");
  return masked ?? wholeView(drawn, title, padding);
}

function drawFrames(scene: Scene, frames: FrameElement[], context: DrawContext, warnings: Warnings): View[] {
  const needed = frames.length === 1 ? scene.elements.filter((element) => canShow(frames[0], element)) : scene.elements;
  const drawn = drawElements(needed, context, warnings);
  return frames.map((frame) => frameView(drawn, frame));
}

export interface DrawnScene {
  /** One, or one for each frame of a PDF with `pages=frames`. Insets are still placeholders. */
  pictures: Picture[];
  showsFrames: boolean;
  /** That of the first picture. */
  view: View;
  canvasColor: Color;
}

/** `drawView` is used unless the options choose frames. */
export function drawScene(
  scene: Scene,
  options: SettledOptions,
  { typesetter, budget, warnings }: DrawTools,
  drawView: typeof drawWhole = drawWhole,
): DrawnScene {
  const isPaged = options.format === "pdf" && options.pages === "frames";
  const chosen = options.frame === undefined ? (isPaged ? scene.frames : []) : [findFrame(scene.frames, options.frame)];
  if (isPaged && scene.frames.length === 0) warnings.add("The drawing has no frames, so the PDF has one page.");
  if (scene.elements.length === 0) warnings.add("The drawing is empty.");

  const canvasColor = parseColor(options.background ?? "") ?? scene.background;
  const context: DrawContext = {
    typesetter,
    budget,
    canvasColor,
    images: options.images,
    editedYear: scene.editedYear,
  };
  // A mask's frame is its crop. Shown as a frame, it would uncover what the mask hides.
  const showsFrames = chosen.length > 0 && !(scene.isMask && scene.elements.some(({ type }) => type === "image"));
  const views = showsFrames
    ? drawFrames(scene, chosen, context, warnings)
    : [drawView(scene, options.padding, context, warnings)];
  const background = options.transparent || canvasColor.a === 0 ? undefined : themed(canvasColor);
  return {
    pictures: views.map(({ picture }) => ({ ...picture, background })),
    showsFrames,
    view: views[0],
    canvasColor,
  };
}
