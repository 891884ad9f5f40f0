import { quote } from "../shared-render/index.ts";
import { Problem } from "./problem.ts";

export interface Server {
  /** Without a trailing slash. */
  url: string;
  /** The operator named it, so it may be private or plain HTTP. */
  isCustom: boolean;
}

function misconfigured(name: string, takes: string, given: string): Problem {
  return new Problem("misconfigured", `The variable ${name} takes ${takes}, not ${given}.`);
}

/** Reads the Worker's variables and secrets. An empty one counts as unset, and a bad one throws. */
export class Variables {
  readonly #env: object;

  constructor(env: object) {
    this.#env = env;
  }

  text(name: string): string | undefined {
    return String(Reflect.get(this.#env, name) ?? "") || undefined;
  }

  count(name: string, fallback: number): number {
    const given = this.text(name);
    const value = Number(given ?? fallback);
    if (!Number.isSafeInteger(value) || value < 0) throw misconfigured(name, "a whole number", quote(given));
    return value;
  }

  /** In lower case. Commas or spaces separate the entries. */
  list(name: string): string[] | undefined {
    return (
      this.text(name)
        ?.toLowerCase()
        .match(/[^\s,]+/g) ?? undefined
    );
  }

  /** Web origins, as a browser spells them in `Origin`, or `*`. */
  origins(name: string): string[] | undefined {
    return this.list(name)?.map((entry) => {
      if (entry === "*") return entry;
      if (!/^[a-z][\w+.-]*:\/\/[^/*?#@]+\/?$/.test(entry) || !URL.canParse(entry))
        throw misconfigured(name, "origins such as https://app.example.com", quote(entry));
      const { protocol, host } = new URL(entry);
      return `${protocol}//${host}`;
    });
  }

  server(name: string, fallback: Server | string): Server {
    const given = this.text(name);
    if (given === undefined) return typeof fallback === "string" ? { url: fallback, isCustom: false } : fallback;
    if (!/^https?:\/\//.test(given) || !URL.canParse(given)) throw misconfigured(name, "an HTTP(S) URL", "its value");
    return { url: new URL(given).href.replace(/\/+$/, ""), isCustom: true };
  }
}
