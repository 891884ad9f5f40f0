/** Says where and why JSON failed to parse. The engine's own message varies by version and often has no position. */
import { quote } from "../errors.ts";
import { MAX_NESTING_DEPTH, nestedTooDeeply } from "./json-bounds.ts";

export interface JsonFault {
  offset: number;
  problem: string;
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what a JSON string may not hold
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const CUT_SHORT = "the text ends too early, so the file may be cut short";

class Scanner {
  readonly #text: string;
  offset = 0;

  constructor(text: string) {
    this.#text = text;
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    const matched = pattern.test(this.#text);
    if (matched) this.offset = pattern.lastIndex;
    return matched;
  }

  #peek(): string | undefined {
    this.#skip(SPACE);
    return this.#text[this.offset];
  }

  #take(character: string): boolean {
    const matched = this.#peek() === character;
    if (matched) this.offset++;
    return matched;
  }

  #expected(what: string): string {
    const rest = this.#text.slice(this.offset, this.offset + 20);
    if (rest === "") return CUT_SHORT;
    if (/^['\u2018\u2019\u201c\u201d]/.test(rest)) return `strings need straight double quotes, not ${rest[0]}`;
    const code = rest.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const found = /^[\s\p{Cc}\p{Cf}]/u.test(rest)
      ? `the invisible character U+${code}`
      : quote(/^\w+|./su.exec(rest)?.[0]);
    return `expected ${what} but found ${found}`;
  }

  #string(): string | undefined {
    do this.#skip(PLAIN_CHARACTERS);
    while (this.#skip(ESCAPE));
    const next = this.#text[this.offset];
    if (next === undefined) return CUT_SHORT;
    if (next === "\\") return "a backslash in a string must be written \\\\";
    if (next !== '"') return "a string is not closed, or holds a raw line break or tab";
    this.offset++;
    return undefined;
  }

  #key(): string | undefined {
    if (!this.#take('"')) return this.#expected("a name in double quotes");
    return this.#string() ?? (this.#take(":") ? undefined : this.#expected('":"'));
  }

  #members(closer: "]" | "}", depth: number): string | undefined {
    if (depth > MAX_NESTING_DEPTH) throw nestedTooDeeply();
    if (this.#take(closer)) return undefined;
    do {
      const problem = (closer === "}" ? this.#key() : undefined) ?? this.#value(depth);
      if (problem) return problem;
    } while (this.#take(","));
    return this.#take(closer) ? undefined : this.#expected(`"," or "${closer}"`);
  }

  #value(depth: number): string | undefined {
    if (this.#take("{")) return this.#members("}", depth + 1);
    if (this.#take("[")) return this.#members("]", depth + 1);
    if (this.#take('"')) return this.#string();
    return this.#skip(LITERAL) ? undefined : this.#expected("a value");
  }

  firstProblem(): string {
    const problem = this.#value(0);
    if (problem) return problem;
    return this.#peek() === "{" ? "a second JSON value follows the first" : this.#expected("the end of the text");
  }
}

/** Call it only on text that `JSON.parse` refused. */
export function findJsonFault(text: string): JsonFault {
  const scanner = new Scanner(text);
  const problem = scanner.firstProblem();
  return { offset: scanner.offset, problem };
}
