/** Chooses the part of a drawing that a link names, as the Obsidian plugin does. */

import { quote } from "../../errors.ts";
import { grow, overlaps } from "../../geometry/box.ts";
import { boundsOf } from "../../layout/placement.ts";
import { type FrameElement, isFrame, type Scene, type SceneElement } from "../../read/scene.ts";
import type { Warnings } from "../../warnings.ts";
import type { DrawContext } from "../context.ts";
import type { DrawnElement } from "../elements.ts";
import { drawElements, drawWhole, outOfFrames } from "../index.ts";
import { areaView, frameView, type View, wholeView } from "../views.ts";

const PART = /^\^?(?:(frame|clippedframe|group|area)=)?(.*?)(?:,padding=(\d{1,4}(?:\.\d+)?))?$/s;

/** By its id or its label's, or by the heading that its text starts with. */
function findElement({ elements }: Scene, name: string): SceneElement | undefined {
  const isHeaded = (element: SceneElement): boolean => {
    const text = element.type === "text" ? element.text : (element.label?.text ?? "");
    return /^#+ (.*)/.exec(text)?.[1].trim().toLowerCase() === name.toLowerCase();
  };
  return elements.find(({ id, label }) => id === name || label?.id === name) ?? elements.find(isHeaded);
}

function findFrame({ frames }: Scene, name: string): FrameElement | undefined {
  return frames.find((frame) => frame.id === name) ?? frames.find((frame) => frame.name === name);
}

/** A drawing that others show parts of. It is drawn once for all of them. */
export class Parts {
  readonly #scene: Scene;
  readonly #context: DrawContext;
  readonly #warnings: Warnings;
  #drawn: DrawnElement[] | undefined;
  #masked: View | undefined;

  constructor(scene: Scene, context: DrawContext, warnings: Warnings) {
    this.#scene = scene;
    this.#context = context;
    this.#warnings = warnings;
  }

  get #all(): DrawnElement[] {
    this.#drawn ??= drawElements(this.#scene.elements, this.#context, this.#warnings);
    return this.#drawn;
  }

  #only(isChosen: (element: SceneElement) => boolean, padding: number): View {
    const chosen = outOfFrames(this.#scene.elements.filter(isChosen));
    return wholeView(drawElements(chosen, this.#context, this.#warnings), "", padding);
  }

  /** `section` is what follows `#` in the link. */
  view(section: string, defaultPadding: number): View {
    const [, way, name = "", givenPadding] = PART.exec(section) ?? [];
    const padding = Number(givenPadding ?? defaultPadding);
    const scene = this.#scene;
    if (scene.isMask) {
      this.#masked ??= drawWhole(scene, 0, this.#context, this.#warnings);
      return this.#masked;
    }
    const isWhole = name === "" || name === "as-image";
    // Finding and cutting out a part looks at every element.
    this.#context.budget.spend("points", scene.elements.length);
    const found = isWhole ? undefined : way?.endsWith("frame") ? findFrame(scene, name) : findElement(scene, name);
    if (!found) {
      if (!isWhole) this.#warnings.add(`It has no part ${quote(section)}, so all of it is shown.`);
      return wholeView(this.#all, "", padding);
    }
    if (way === "clippedframe" && isFrame(found)) return frameView(this.#all, found);
    if (way === "frame" && isFrame(found) && !found.isMarker)
      return this.#only(({ frame }) => frame === found, padding);
    if (way === "group") {
      return this.#only((each) => each === found || (found.isGrouped && each.groupId === found.groupId), padding);
    }
    const bounds = isFrame(found) ? undefined : this.#all.find(({ element }) => element === found)?.bounds;
    const area = grow(bounds ?? boundsOf(found), padding);
    const inside = this.#all.filter((each) => overlaps(grow(each.bounds, each.element.strokeWidth), area));
    return areaView(inside, "", area);
  }
}
