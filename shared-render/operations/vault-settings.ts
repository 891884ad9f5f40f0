/** Finds a vault's font and preamble, through the plugin's settings. Those hold API keys too, so only two are read. */
import { isLive, isObject, type SceneDocument } from "../containers/document.ts";
import { quote } from "../errors.ts";
import { FONT_NAME, guessPaths, isPreamblePath, PLUGIN_SETTINGS, type VaultFinder } from "./vault.ts";

/** The plugin spells it so. */
const FONT_SETTING = "experimantalFourthFont";
const PREAMBLE_SETTING = "latexPreambleLocation";
export const VAULT_FONT_ID = 4;
export const USUAL_PREAMBLE = "preamble.sty";
const MAX_SETTINGS_BYTES = 4_000_000;

type Settings = Partial<Record<typeof FONT_SETTING | typeof PREAMBLE_SETTING, string>>;

function settingsIn(bytes: Uint8Array): Settings {
  try {
    const json: unknown = bytes.length <= MAX_SETTINGS_BYTES && JSON.parse(new TextDecoder().decode(bytes));
    const textAt = (key: string): string | undefined =>
      isObject(json) && typeof json[key] === "string" ? json[key] : undefined;
    return { [FONT_SETTING]: textAt(FONT_SETTING), [PREAMBLE_SETTING]: textAt(PREAMBLE_SETTING) };
  } catch {
    // The parser's message would quote the file.
    return {};
  }
}

/** What a host that records a vault's files may store of one. Played back, it gives the same picture. */
export function partToKeep(path: string, bytes: Uint8Array): Uint8Array {
  return path.endsWith(PLUGIN_SETTINGS) ? new TextEncoder().encode(JSON.stringify(settingsIn(bytes))) : bytes;
}

export function usesVaultFont({ elements }: SceneDocument): boolean {
  return elements.some((each) => isLive(each) && each.type === "text" && each.fontFamily === VAULT_FONT_ID);
}

/** Any folder above a drawing may be the vault's root. Most vaults are a whole repository, so the highest comes first. */
async function findAtRoot(
  finder: VaultFinder,
  drawingPath: string,
  name: string,
): Promise<{ root: string; bytes: Uint8Array } | undefined> {
  for (const path of guessPaths(drawingPath, [name]).reverse()) {
    const file = await finder.read(path);
    if (file) return { root: path.slice(0, -name.length), bytes: file.bytes };
  }
  return undefined;
}

/** Gives nothing if the vault names no font, and throws if it names one that cannot be had. */
export async function findVaultFont(finder: VaultFinder, drawingPath: string): Promise<Uint8Array | undefined> {
  const settings = await findAtRoot(finder, drawingPath, PLUGIN_SETTINGS);
  const name = settings && settingsIn(settings.bytes)[FONT_SETTING];
  if (!settings || name === undefined || !FONT_NAME.test(name)) return undefined;
  const font = await finder.find([name], settings.root);
  if (!font) throw new Error(`${quote(name)} was not found.`);
  return font.bytes;
}

/** Most vaults have none, so it is not searched for, and its absence is no fault. */
export async function findPreamble(finder: VaultFinder, drawingPath: string): Promise<Uint8Array | undefined> {
  const settings = await findAtRoot(finder, drawingPath, PLUGIN_SETTINGS);
  if (!settings) return (await findAtRoot(finder, drawingPath, USUAL_PREAMBLE))?.bytes;
  const name = settingsIn(settings.bytes)[PREAMBLE_SETTING] || USUAL_PREAMBLE;
  const [path] = guessPaths(settings.root, [name]);
  if (path === undefined || !isPreamblePath(name))
    throw new Error(`${quote(name)} is no .sty, .tex or .md file of the vault.`);
  return (await finder.read(path))?.bytes;
}
