/** A text in an Obsidian drawing may quote a note with `![[Note#Part]]`. The file stores what it said when it was saved. */
import { quote } from "../errors.ts";
import { wrapText } from "../text/wrap.ts";
import { messageOf } from "../warnings.ts";
import { isLive, type JsonObject, type LinkedFile, type SceneDocument } from "./document.ts";
import { plainNote } from "./note.ts";
import { shownText, showText, unquotedWarning } from "./text-edits.ts";

/** `{40}` after it wraps the quotation at that many characters. */
const TRANSCLUSION = /!\[\[([^[\]|#\n]+)(?:#([^[\]|\n]*))?(?:\|[^[\]\n]*)?\]\](?:\{([1-9]\d{0,3})\})?/g;
/** The plugin's default, for a link to a whole note. */
const WHOLE_NOTE_CHARACTERS = 200;
/** A few bytes can quote a long note any number of times. */
const MAX_QUOTED_CHARACTERS = 200_000;
/** A note is parsed anew for each part that is quoted. */
const MAX_READ_CHARACTERS = 5_000_000;

type Quoting = JsonObject & { rawText: string };

function quotingTexts({ container, elements }: SceneDocument): Quoting[] {
  if (container !== "obsidian") return [];
  return elements.filter(
    (each): each is Quoting =>
      isLive(each) && each.type === "text" && typeof each.rawText === "string" && each.rawText.includes("![["),
  );
}

function keyOf(target: string, section: string = ""): string {
  return `${target.trim()}#${section}`;
}

/** Each part of a note that a drawing's texts quote, once. */
export function quotedLinks(document: SceneDocument): LinkedFile[] {
  const links = new Map<string, LinkedFile>();
  for (const { rawText } of quotingTexts(document)) {
    for (const [, target, section] of rawText.matchAll(TRANSCLUSION))
      links.set(keyOf(target, section), { fileId: "", target: target.trim(), section, isQuoted: true });
  }
  return [...links.values()];
}

/** What notes say now, for the texts of one drawing. */
export class Quotations {
  readonly #texts = new Map<string, string>();
  readonly #failures = new Map<string, string>();
  #room = MAX_QUOTED_CHARACTERS;
  #unread = MAX_READ_CHARACTERS;

  /** `read` gives the whole note, or throws an error that says why not. */
  add({ target, section }: LinkedFile, read: () => string): void {
    try {
      const note = read();
      this.#unread -= note.length;
      if (this.#unread < 0) throw new Error("The drawing's texts quote too many notes.");
      const text = plainNote(note, section);
      this.#texts.set(keyOf(target, section), section ? text : [...text].slice(0, WHOLE_NOTE_CHARACTERS).join(""));
    } catch (error) {
      this.#failures.set(keyOf(target, section), messageOf(error));
    }
  }

  #expand(raw: string): string {
    let [shown, end] = ["", 0];
    for (const { 0: link, 1: target, 2: section, 3: columns, index } of raw.matchAll(TRANSCLUSION)) {
      const key = keyOf(target, section);
      const text = this.#texts.get(key);
      if (text === undefined)
        throw new Error(`The note ${quote(target)} is not quoted afresh. ${this.#failures.get(key)}`);
      this.#room -= text.length;
      if (this.#room < 0)
        throw new Error(`Notes are quoted afresh only up to ${MAX_QUOTED_CHARACTERS} characters in all.`);
      const lines = columns ? wrapText(text, Number(columns), (piece) => piece.length) : [text];
      shown += shownText(raw.slice(end, index)) + lines.join("\n");
      end = index + link.length;
    }
    return shown + shownText(raw.slice(end));
  }

  /** Changes `document`. A text stays as it is unless all that it quotes can be had. */
  applyTo(document: SceneDocument): void {
    const texts = quotingTexts(document).filter(({ rawText }) => rawText.search(TRANSCLUSION) >= 0);
    const outdated = new Set(texts.map(({ rawText }) => unquotedWarning(rawText)));
    const warnings = new Set(document.warnings.filter((warning) => !outdated.has(warning)));
    for (const text of texts) {
      try {
        showText(text, this.#expand(text.rawText));
      } catch (error) {
        warnings.add(messageOf(error));
      }
    }
    document.warnings = [...warnings];
  }
}
