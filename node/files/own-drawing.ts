/** Tells someone's own drawing from our earlier output, by content alone, so that the answer holds in any clone. */
import { isDeepStrictEqual } from "node:util";
import {
  isObject,
  type JsonObject,
  LOCAL_LIMITS,
  readDocument,
  type SceneDocument,
} from "../../shared-render/index.ts";
import { embeddedScene } from "./same-picture.ts";

/** How every release starts a scene. An editor puts its own name there when it saves. */
const OUR_START = '{"type":"excalidraw","version":2,"source":"excaledge",';
/** Every picture that holds a scene has this in plain text. */
const SCENE_MARK = "application/vnd.excalidraw";

function documentIn(file: Uint8Array): SceneDocument | undefined {
  try {
    return readDocument(file, LOCAL_LIMITS);
  } catch {
    return undefined;
  }
}

/** A text editor or a script keeps our name, but seldom our layout: one line, without a line end. */
function isAsWeWroteIt(file: Buffer): boolean {
  try {
    const json = embeddedScene(file) ?? file.toString();
    return json.startsWith(OUR_START) && JSON.stringify(JSON.parse(json)) === json;
  } catch {
    return false;
  }
}

/** Shorthand may leave ids out. These are the ones that `complete` gives then. */
function idsOf({ elements }: SceneDocument): unknown[] {
  return elements.filter(isObject).map(({ id, type }, index) => id || `${type}-${index + 1}`);
}

function textsOf({ elements }: SceneDocument): string[] {
  return elements
    .filter(isObject)
    .map(({ originalText, text, label }) => originalText ?? text ?? (isObject(label) ? label.text : label))
    .filter((text) => typeof text === "string");
}

/** An edit keeps some ids. A program that makes up new ones on each run keeps most of the words. */
function isVersionOf(old: SceneDocument, drawings: readonly SceneDocument[]): boolean {
  const [ids, texts] = [new Set(drawings.flatMap(idsOf)), new Set(drawings.flatMap(textsOf))];
  const oldTexts = textsOf(old);
  return (
    idsOf(old).some((id) => ids.has(id)) || 2 * oldTexts.filter((text) => texts.has(text)).length > oldTexts.length
  );
}

function isCopyOf(old: SceneDocument, drawings: readonly SceneDocument[]): boolean {
  const shown = ({ elements }: SceneDocument): JsonObject[] =>
    elements.filter(isObject).filter(({ isDeleted }) => isDeleted !== true);
  const byId = new Map(drawings.flatMap(shown).map((element) => [element.id, element]));
  return shown(old).every((element) => isDeepStrictEqual(element, byId.get(element.id)));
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
  if (!isAsWeWroteIt(old)) return "It holds a drawing that was made or edited elsewhere.";
  return isVersionOf(document, drawings) ? undefined : "It holds another drawing.";
}
