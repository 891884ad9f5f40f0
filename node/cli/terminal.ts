/** Standard output and error. Written through their descriptors, since Node takes milliseconds to set up its streams. */
import { fstatSync, writeSync } from "node:fs";

export const STDOUT = 1;
export const STDERR = 2;
type Descriptor = typeof STDOUT | typeof STDERR;

/** Controls, line breaks, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const CLEAR_LINE = "\r\x1b[K";
const FULL_PIPE_MILLISECONDS = 1;

/** One line that cannot steer a terminal. The escapes are those of JSON. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function streamOf(descriptor: Descriptor): NodeJS.WriteStream {
  return descriptor === STDOUT ? process.stdout : process.stderr;
}

export function isTerminal(descriptor: Descriptor): boolean {
  return fstatSync(descriptor).isCharacterDevice() && streamOf(descriptor).isTTY === true;
}

/** Gives false when the reader has gone away, which is no fault of ours. */
export function write(descriptor: Descriptor, data: Uint8Array | string): boolean {
  // A Windows console needs the stream to translate UTF-8.
  if (process.platform === "win32" && isTerminal(descriptor)) {
    streamOf(descriptor).write(data);
    return true;
  }
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") return false;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_MILLISECONDS);
    }
  }
  return true;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function printLines(lines: readonly string[]): void {
  write(STDOUT, lines.map((line) => `${printable(line)}\n`).join(""));
}

/** Everything that is not the result goes through here, to standard error. */
export class Reporter {
  readonly #isQuiet: boolean;
  #showsProgress = false;

  constructor(isQuiet: boolean) {
    this.#isQuiet = isQuiet;
  }

  #line(text: string): void {
    this.endProgress();
    write(STDERR, `${printable(text)}\n`);
  }

  status(text: string): void {
    if (!this.#isQuiet) this.#line(text);
  }

  warn(warnings: readonly string[], subject?: string): void {
    for (const warning of warnings) this.#line(`warning: ${subject === undefined ? "" : `${subject}: `}${warning}`);
  }

  error(text: string): void {
    this.#line(`error: ${text}`);
  }

  /** Shown only on a terminal, until the next line replaces it. */
  progress(text: string): void {
    if (this.#isQuiet || !isTerminal(STDERR) || process.env.TERM === "dumb") return;
    // With wrapping off, a long name cannot spill onto a line that would not be cleared.
    write(STDERR, `${CLEAR_LINE}\x1b[?7l${printable(text)}\x1b[?7h`);
    this.#showsProgress = true;
  }

  endProgress(): void {
    if (this.#showsProgress) write(STDERR, CLEAR_LINE);
    this.#showsProgress = false;
  }
}
