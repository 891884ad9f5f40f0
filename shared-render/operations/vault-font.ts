/** Finds the font that a vault brings, through the plugin's settings. They hold API keys too, so only one is read. */
import { isObject } from "../containers/document.ts";
import { PLUGIN_SETTINGS } from "./vault.ts";

/** The plugin spells it so. */
const FONT_SETTING = "experimantalFourthFont";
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
