/** Reads an Obsidian drawing's "Embedded Files" section, which says what each image element shows. */
import { type Color, parseColor, TRANSPARENT } from "../color.ts";
import { quote } from "../errors.ts";
import { isLive, type LinkedFile, type SceneDocument } from "./document.ts";
import { type CardInset, fileHolding, formula } from "./inset.ts";

/** A formula may take several lines, but does not run into the next entry. */
const ENTRY = /^([\w-]+):[ \t]+(?:\$\$((?:(?!\n[\w-]+:[ \t]+(?:\$\$|\[\[))[\s\S]){0,20000}?)\$\$[ \t]*$|(\S.*))/gm;
const VAULT_LINK = /^!?\[\[([^|#\]]+)(?:#([^|\]]*))?(?:\|([^\]]*))?\]\](.*)/;
const URL_LINK = /^(?:https?|file):\/\/\S+/;

function colorMapOf(json: string, target: string, warnings: string[]): LinkedFile["colors"] {
  if (!json.startsWith("{")) return undefined;
  const colors = new Map<string, Color>();
  try {
    for (const [old, name] of Object.entries<string>(JSON.parse(json.toLowerCase()))) {
      const color = name === "none" ? TRANSPARENT : parseColor(name);
      if (color) colors.set(old, color);
      else if (name !== old)
        warnings.push(`The colour map of ${quote(target)} names ${quote(name)}, which is no colour.`);
    }
  } catch {
    warnings.push(`The colour map of ${quote(target)} cannot be read, and is ignored.`);
  }
  return colors;
}

function pdfCard(target: string, section: string = ""): CardInset {
  const page = /(?:^|&)page=(\d+)/.exec(section)?.[1] ?? "1";
  return {
    kind: "card",
    name: target,
    blocks: [{ text: target.slice(target.lastIndexOf("/") + 1), heading: 3 }, { text: `PDF, page ${page}` }],
    warning: `Page ${page} of ${quote(target)} is shown as a card, because PDF pages are drawn only inside Obsidian.`,
  };
}

/** Changes `document`. An entry that no element shows is passed over, since looking for its file would be wasted. */
export function applyEmbeddedFiles(section: string, { elements, files, linkedFiles, warnings }: SceneDocument): void {
  const wanted = new Set(elements.filter(isLive).map(({ fileId }) => fileId));
  for (const [, fileId, tex, source = ""] of section.matchAll(ENTRY)) {
    if (fileId in files || !wanted.delete(fileId)) continue;
    const [, path, part, alias, rest = ""] = VAULT_LINK.exec(source) ?? [];
    const target = path?.trim() ?? URL_LINK.exec(source)?.[0];
    if (tex !== undefined) files[fileId] = fileHolding(formula(tex));
    else if (path && /\.pdf$/i.test(target)) files[fileId] = fileHolding(pdfCard(target, part));
    else if (target) {
      linkedFiles.push({ fileId, target, section: part, alias, colors: colorMapOf(rest.trim(), target, warnings) });
    }
  }
}
