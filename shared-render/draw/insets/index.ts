/** Draws the insets that a picture shows into it, as vectors. It is loaded only for a drawing that has some. */
import { type Color, parseColor, TRANSPARENT, toHexWithAlpha, WHITE } from "../../color.ts";
import type { SceneDocument } from "../../containers/document.ts";
import { type DrawingInset, type Inset, MAX_NESTING } from "../../containers/inset.ts";
import { quote, RenderError } from "../../errors.ts";
import { isFiniteBox } from "../../geometry/box.ts";
import { scaling } from "../../geometry/matrix.ts";
import { layOut } from "../../layout/index.ts";
import { Budget } from "../../limits.ts";
import { OPTION_SPECS } from "../../options.ts";
import { cutTo, edgeOf, type Figure, type Paint } from "../../picture.ts";
import { readScene } from "../../read/index.ts";
import type { ImageElement, Scene } from "../../read/scene.ts";
import { type DrawContext, type DrawnFigure, themed, unthemed } from "../context.ts";
import { imageOutline, invertsInDark, uninverted } from "../images.ts";
import { type DrawTools, textsToSet } from "../index.ts";
import { masked } from "../mask.ts";
import { drawCard, drawNote } from "./notes.ts";
import { Parts } from "./parts.ts";
import { figureOf, type InsetTools, type Sheet, sheetPlacement, transformed } from "./sheet.ts";

/** A link's colour map, and then the dark theme if the drawing is always exported in it. */
function repainter({ colors, document }: DrawingInset): (paint: Paint) => Paint {
  const byHex = new Map<string | undefined, Color>();
  for (const [name, color] of colors ?? []) {
    const old = parseColor(name);
    if (old) byHex.set(toHexWithAlpha(old), color);
  }
  return (paint) => {
    const color = byHex.get(toHexWithAlpha(paint.light));
    const mapped = color ? themed(color) : paint;
    return document.exportSettings?.dark && mapped.dark !== mapped.light ? themed(mapped.dark) : mapped;
  };
}

/** For an element that opts out of the dark theme. */
function keptLight(figures: readonly Figure[]): Figure[] {
  return figures.map((figure) => ({
    ...figure,
    marks: figure.marks.map((mark) =>
      mark.kind === "image" ? uninverted(mark) : { ...mark, paint: unthemed(mark.paint.light) },
    ),
  }));
}

/** The insets of one render. They have a budget of their own, so that too much costs an inset and not the picture. */
export class Insets {
  readonly #tools: InsetTools;
  readonly #fonts: SceneDocument["fonts"];
  readonly #drawings = new Map<SceneDocument, Promise<{ scene: Scene; parts: Parts }>>();
  readonly #sheets = new Map<unknown, Promise<Sheet>>();

  constructor(
    { typesetter, budget, warnings }: DrawTools,
    images: DrawContext["images"],
    fonts: SceneDocument["fonts"],
  ) {
    this.#tools = {
      typesetter,
      warnings,
      budget: new Budget(budget.limits),
      images,
      canvasColor: WHITE,
      editedYear: undefined,
      checkedPreambles: new Map(),
    };
    this.#fonts = fonts;
  }

  async #open({ name, document }: DrawingInset): Promise<{ scene: Scene; parts: Parts }> {
    const { typesetter, budget } = this.#tools;
    const warnings = this.#tools.warnings.about(`In ${quote(name)}`);
    for (const warning of document.warnings) warnings.add(warning);
    const scene = readScene({ ...document, fonts: this.#fonts }, budget, warnings);
    await typesetter.prepare(textsToSet(scene));
    layOut(scene, typesetter, budget, warnings);
    const { background: canvasColor, editedYear } = scene;
    return {
      scene,
      parts: new Parts(scene, { ...this.#tools, canvasColor, editedYear }, warnings),
    };
  }

  async #drawDrawing(inset: DrawingInset, around: readonly Inset[]): Promise<Sheet> {
    const { document, section = "" } = inset;
    const opened = this.#drawings.get(document) ?? this.#open(inset);
    this.#drawings.set(document, opened);
    const { scene, parts } = await opened;
    const { padding = Number(OPTION_SPECS.padding.default), transparent, dark } = document.exportSettings ?? {};
    const { picture } = parts.view(section, padding);
    let figures = await this.fill(picture.figures, [...around, inset]);
    // The plugin paints a linked drawing's background only if its front matter insists.
    if (transparent === false && !scene.isMask) {
      figures.unshift(
        figureOf([{ kind: "fill", path: edgeOf(picture), rule: "nonzero", paint: themed(scene.background) }]),
      );
    }
    if (inset.colors || dark) figures = transformed(figures, scaling(1), this.#tools.budget, repainter(inset));
    return { ...picture, figures };
  }

  async #draw(inset: Inset, element: ImageElement, around: readonly Inset[]): Promise<Sheet> {
    // Much of an inset's cost is counted only when it is placed, so stop drawing once a limit is passed.
    for (const limit of ["elements", "characters", "pathSegments"] as const) this.#tools.budget.spend(limit, 0);
    switch (inset.kind) {
      case "drawing":
        return this.#drawDrawing(inset, around);
      case "formula":
        return (await import("./formula.ts")).drawFormula(inset, element, this.#tools);
      case "note":
        return drawNote(inset, this.#tools);
      case "card":
        return drawCard(inset, element, this.#tools);
    }
  }

  /** Rejects if the inset cannot be drawn. `around` holds those that it lies in. */
  async sheetOf(element: ImageElement, inset: Inset, around: readonly Inset[] = []): Promise<Sheet> {
    const isSame = (outer: Inset): boolean =>
      outer.kind === "drawing" &&
      inset.kind === "drawing" &&
      outer.document === inset.document &&
      outer.section === inset.section;
    if (around.some(isSame)) throw new RenderError("bad-input", "It shows itself.");
    if (inset.kind === "drawing" && around.length >= MAX_NESTING)
      throw new RenderError("bad-input", `It lies more than ${MAX_NESTING} drawings deep.`);
    // A card is made to fit its element.
    const key = inset.kind === "card" ? element : inset;
    const sheet = this.#sheets.get(key) ?? this.#draw(inset, element, around);
    this.#sheets.set(key, sheet);
    return sheet;
  }

  async #place(slot: Figure, element: ImageElement, inset: Inset, around: readonly Inset[]): Promise<Figure[]> {
    const sheet = await this.sheetOf(element, inset, around);
    const placement = sheetPlacement(sheet, element, inset.kind);
    let figures = transformed(sheet.figures, placement, this.#tools.budget).filter(({ box }) => isFiniteBox(box));
    if (slot.mask && figures.some(({ mask }) => mask))
      throw new RenderError("bad-input", "It is a mask inside another.");
    if (!invertsInDark(element, this.#tools.images)) figures = keptLight(figures);
    const outline = imageOutline(element);
    // A formula is all ink, right up to its edge.
    const edges = inset.kind === "formula" ? [] : [edgeOf(sheet).transform(placement)];
    if (element.crop || element.maxRadius) edges.push(outline);
    figures = [...edges, ...slot.clips]
      .reduce(cutTo, figures)
      .map((figure) => ({ ...figure, opacity: figure.opacity * slot.opacity }));
    figures = masked(figures, slot.mask, this.#tools.budget);
    if (!slot.link) return figures;
    const clickable = { kind: "fill", path: outline, rule: "nonzero", paint: unthemed(TRANSPARENT) } as const;
    return [...figures, { marks: [clickable], box: slot.box, opacity: 1, clips: slot.clips, link: slot.link }];
  }

  /** Replaces the placeholders of insets. One that cannot be drawn stays, with a warning. */
  async fill(figures: readonly DrawnFigure[], around: readonly Inset[] = []): Promise<Figure[]> {
    const filled: Figure[][] = [];
    for (const { slot, ...figure } of figures) {
      const inset = slot && slot.width > 0 && slot.height > 0 ? slot.inset : undefined;
      try {
        filled.push(slot && inset ? await this.#place(figure, slot, inset, around) : [figure]);
      } catch (error) {
        // A font that the host failed to load is no fault of the drawing, and must not be cached as one.
        if (!(error instanceof RenderError)) throw error;
        this.#tools.warnings.add(`The ${inset?.kind} ${quote(inset?.name)} was left out. ${error.message}`);
        filled.push([figure]);
      }
    }
    return filled.flat();
  }
}
