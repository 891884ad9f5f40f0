import { quote } from "./errors.ts";

const MOST_WARNINGS = 50;

/** What a render substituted or left out. Repeats are merged, and a flood ends in a count. */
export class Warnings {
  readonly #messages = new Set<string>();

  add(message: string): void {
    this.#messages.add(message);
  }

  list(): string[] {
    const messages = [...this.#messages];
    if (messages.length <= MOST_WARNINGS) return messages;
    return [...messages.slice(0, MOST_WARNINGS), `${messages.length - MOST_WARNINGS} more warnings.`];
  }
}

export function unreadableImage(fileId: string, error: unknown): string {
  const cause = (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
  return `The image ${quote(fileId)} cannot be read (${cause}); a placeholder is shown.`;
}
