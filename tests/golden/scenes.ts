// Finds the golden scenes. Each is `scenes/TOPIC/NAME.excalidraw`, and may have a key "golden" with:
//   options  render options, on top of `scale: 3`
//   differs  why our picture is not the editor's. Its reference is then `NAME.reviewed.png`, and not `NAME.png`
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = join(import.meta.dirname, "scenes");
/** The comparison forgives one pixel, so at this scale it sees a fault of less than one in the scene. */
const SCALE = 3;

export const GOLDEN_SCENES = readdirSync(FOLDER, { recursive: true })
  .filter((path) => path.endsWith(".excalidraw"))
  .map((path) => path.replaceAll("\\", "/").replace(/\.excalidraw$/, ""))
  .sort()
  .map((name) => {
    const bytes = readFileSync(join(FOLDER, `${name}.excalidraw`));
    const { options, differs } = JSON.parse(bytes).golden ?? {};
    const referencePath = join(FOLDER, `${name}${differs ? ".reviewed" : ""}.png`);
    return { name, bytes, options: { scale: SCALE, ...options }, differs, referencePath };
  });
