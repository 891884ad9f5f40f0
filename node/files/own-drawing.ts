/** Tells someone's own drawing from our earlier output, by content alone, so that the answer holds in any clone. */
import { isDeepStrictEqual } from "node:util";
import {
  isLive,
  isObject,
  isUnedited,
  LOCAL_LIMITS,
  readDocument,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { embeddedScene } from "./same-picture.ts";

const RANDOM_ID = /^(?=.*[A-Z].*[A-Z])[\w-]{20,}$/;
/** Every picture that holds a scene has this in plain text. */
const SCENE_MARK = "application/vnd.excalidraw";

function documentIn(file: Uint8Array): SceneDocument | undefined {
  try {
    return readDocument(file, LOCAL_LIMITS);
  } catch {
    return undefined;
  }
}

function isUneditedOutput(file: Buffer): boolean {
  try {
    return isUnedited(embeddedScene(file) ?? file.toString());
  } catch {
    return false;
  }
}

/** What identifies each element. Shorthand may leave ids out, and any two drawings share those that `complete` gives then. */
function identitiesOf({ elements }: SceneDocument): string[] {
  return elements
    .filter(isObject)
    .filter(({ containerId }) => !containerId)
    .map(({ id, type, x = 0, y = 0 }) =>
      id && !String(id).startsWith(`${type}-`) ? String(id) : `${type} at ${x},${y}`,
    );
}

function textsOf({ elements }: SceneDocument): string[] {
  return elements
    .filter(isObject)
    .map(({ originalText, text, label }) => originalText ?? text ?? (isObject(label) ? label.text : label))
    .filter((text) => typeof text === "string");
}

function sharesHalf(old: readonly string[], now: readonly string[]): boolean {
  const known = new Set(now);
  const shared = new Set(old.filter((each) => known.has(each))).size;
  return shared > 0 && 2 * shared >= Math.min(new Set(old).size, known.size);
}

/** One of the editor's random ids is proof. Ids such as "title" and texts can be alike by chance, so it takes half. */
function isVersionOf(old: SceneDocument, drawings: readonly SceneDocument[]): boolean {
  const [oldIds, ids] = [identitiesOf(old), new Set(drawings.flatMap(identitiesOf))];
  return (
    oldIds.some((id) => RANDOM_ID.test(id) && ids.has(id)) ||
    sharesHalf(oldIds, [...ids]) ||
    sharesHalf(textsOf(old), drawings.flatMap(textsOf))
  );
}

function isCopyOf(old: SceneDocument, drawings: readonly SceneDocument[]): boolean {
  const byId = new Map(
    drawings.flatMap(({ elements }) => elements.filter(isLive)).map((element) => [element.id, element]),
  );
  return old.elements.filter(isLive).every((element) => isDeepStrictEqual(element, byId.get(element.id)));
}

/** Says what would be lost if `body` took the place of `old`, or gives nothing. */
export async function lossInReplacing(
  path: string,
  old: Buffer,
  body: Uint8Array,
  sources: () => Promise<SceneDocument[]>,
): Promise<string | undefined> {
  const document = documentIn(old);
  if (!document) {
    const isDamaged = /\.excalidraw$/i.test(path) ? old.length > 0 : old.includes(SCENE_MARK);
    return isDamaged ? "It holds a drawing that cannot be read." : undefined;
  }
  const drawings = [...(await sources()), documentIn(body) ?? []].flat();
  if (isCopyOf(document, drawings)) return undefined;
  if (!isUneditedOutput(old)) return "It holds a drawing that was made or edited elsewhere.";
  return isVersionOf(document, drawings) ? undefined : "It holds another drawing.";
}
