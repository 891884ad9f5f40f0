/** What the Obsidian plugin adds to frames. */
import { isObject, type SceneDocument } from "../containers/document.ts";
import { type FrameElement, isFrame, type SceneElement } from "./scene.ts";

/** As in the plugin's slideshow, which numbers unnamed frames and compares names character by character. */
function inSlideOrder(frames: readonly FrameElement[]): FrameElement[] {
  return frames
    .map((frame, index) => {
      const name = typeof frame.record.name === "string" ? frame.name : `Frame ${String(index + 1).padStart(2, "0")}`;
      return { frame, name };
    })
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))
    .map(({ frame }) => frame);
}

/** Applies the drawing's frame switches, and gives the frames in the order of their pages. */
export function arrangeFrames(
  elements: readonly SceneElement[],
  { appState, container }: SceneDocument,
): FrameElement[] {
  const frames = elements.filter(isFrame);
  const switches = isObject(appState.frameRendering) ? appState.frameRendering : {};
  const isOn = (name: string): boolean => switches.enabled !== false && switches[name] !== false;
  for (const frame of frames) {
    if (!frame.isMarker) frame.shows = { border: isOn("outline"), name: isOn("name"), clip: isOn("clip") };
  }
  return container === "obsidian" ? inSlideOrder(frames) : frames;
}
