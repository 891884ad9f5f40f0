/** Finds the font that a vault brings, through the plugin's settings. They hold API keys too, so only one is read. */
import { isLive, isObject, type SceneDocument } from "../containers/document.ts";
import { quote } from "../errors.ts";
import { FONT_NAME, guessPaths, PLUGIN_SETTINGS, type VaultFinder } from "./vault.ts";

/** The plugin spells it so. */
const FONT_SETTING = "experimantalFourthFont";
export const VAULT_FONT_ID = 4;
const MAX_SETTINGS_BYTES = 4_000_000;

function fontNameIn(settings: Uint8Array): string | undefined {
  try {
    const json: unknown = settings.length <= MAX_SETTINGS_BYTES && JSON.parse(new TextDecoder().decode(settings));
    const name = isObject(json) && json[FONT_SETTING];
    return typeof name === "string" ? name : undefined;
  } catch {
    // The parser's message would quote the file.
    return undefined;
  }
}

/** What a host that records a vault's files may store of one. Played back, it gives the same picture. */
export function partToKeep(path: string, bytes: Uint8Array): Uint8Array {
  if (!path.endsWith(PLUGIN_SETTINGS)) return bytes;
  return new TextEncoder().encode(JSON.stringify({ [FONT_SETTING]: fontNameIn(bytes) }));
}

export function usesVaultFont({ elements }: SceneDocument): boolean {
  return elements.some((each) => isLive(each) && each.type === "text" && each.fontFamily === VAULT_FONT_ID);
}

/** Gives nothing if the vault names no font, and throws if it names one that cannot be had. */
export async function findVaultFont(finder: VaultFinder, drawingPath: string): Promise<Uint8Array | undefined> {
  // Most vaults are a whole repository, so the search starts at the root.
  for (const path of guessPaths(drawingPath, [PLUGIN_SETTINGS]).reverse()) {
    const settings = await finder.read(path);
    if (!settings) continue;
    const name = fontNameIn(settings.bytes);
    if (name === undefined || !FONT_NAME.test(name)) return undefined;
    const font = await finder.find([name], path.slice(0, -PLUGIN_SETTINGS.length));
    if (!font) throw new Error(`${quote(name)} was not found.`);
    return font.bytes;
  }
  return undefined;
}
