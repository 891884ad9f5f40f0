import { quote } from "./errors.ts";

const MAX_WARNINGS = 50;

/** What a render substituted or left out. Repeats are merged, and a flood ends in a count. */
export class Warnings {
  readonly #messages: Set<string>;
  readonly #prefix: string;

  constructor(messages: Set<string> = new Set(), prefix: string = "") {
    this.#messages = messages;
    this.#prefix = prefix;
  }

  add(message: string): void {
    this.#messages.add(this.#prefix + message);
  }

  /** Adds to the same list, with `place` before each message. */
  about(place: string): Warnings {
    return new Warnings(this.#messages, `${place}: `);
  }

  /** For a message that a fuller one is about to replace. */
  withdraw(message: string): void {
    this.#messages.delete(this.#prefix + message);
  }

  takeAll(): string[] {
    const messages = this.list();
    this.#messages.clear();
    return messages;
  }

  list(): string[] {
    const messages = [...this.#messages];
    if (messages.length <= MAX_WARNINGS) return messages;
    return [...messages.slice(0, MAX_WARNINGS), `${messages.length - MAX_WARNINGS} more warnings.`];
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function unreadableImage(fileId: string, error: unknown): string {
  const cause = messageOf(error).replace(/\.$/, "");
  return `The image ${quote(fileId)} cannot be read (${cause}); a placeholder is shown.`;
}
