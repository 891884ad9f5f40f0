import { quote } from "../errors.ts";
import type { Warnings } from "../warnings.ts";
import { EXCALIFONT, type FontFamily, familyKey, findFamily } from "./families.ts";

/** Font files by family id or name. */
export type FontFiles = Readonly<Record<string, Uint8Array>>;

const SUBSTITUTE: FontFamily = { ...EXCALIFONT, isSubstitute: true };
/** The Obsidian plugin's id and name for the font that a vault brings. */
const VAULT_FONT = { id: "4", name: "Local Font" };

/** Equal for all the names of one family. */
function identityOf(idOrName: unknown): string {
  const key = familyKey(idOrName);
  return key === familyKey(VAULT_FONT.name) ? VAULT_FONT.id : String(findFamily(key)?.id ?? key);
}

/** The families that one document can name: those supplied with it, then the bundled ones. */
export class FamilyCatalog {
  readonly #supplied = new Map<string, FontFamily>();
  readonly #warnings: Warnings;

  constructor(files: FontFiles | undefined, warnings: Warnings) {
    this.#warnings = warnings;
    Object.entries(files ?? {}).forEach(([key, file], index) => {
      const identity = identityOf(key);
      const name = identity === VAULT_FONT.id ? VAULT_FONT.name : key;
      const family = findFamily(key) ?? { ...EXCALIFONT, id: Number(identity) || -1 - index, name };
      this.#supplied.set(identity, { ...family, file });
    });
  }

  find(idOrName: unknown): FontFamily {
    const name = idOrName ?? EXCALIFONT.id;
    const identity = identityOf(name);
    const family = this.#supplied.get(identity) ?? findFamily(identity);
    if (family) return family;
    const cause = identity === VAULT_FONT.id ? "is an Obsidian vault's own, and was not supplied" : "is unknown";
    this.#warnings.add(`The font ${quote(name)} ${cause}; ${SUBSTITUTE.name} is used.`);
    return SUBSTITUTE;
  }
}
