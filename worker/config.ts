import { type Limits, quote, WORKER_LIMITS } from "../shared-render/index.ts";
import { Problem } from "./problem.ts";

export interface Server {
  /** Without a trailing slash. */
  url: string;
  /** The operator named it, so it may be private or plain HTTP. */
  isCustom: boolean;
}

export interface Config {
  apiToken?: string;
  webhookSecret?: string;
  githubToken?: string;
  gitlabToken?: string;
  signingKey?: string;
  allowedHosts?: string[];
  githubRaw: Server;
  githubApi: Server;
  githubMedia: Server;
  gitlab: Server;
  /** How long a moving source is trusted without asking its origin. */
  revalidateSeconds: number;
  isRateLimited: boolean;
  limits: Limits;
}

/** @example limitVariable("inputBytes") // "LIMIT_INPUT_BYTES" */
export function limitVariable(name: string): string {
  return `LIMIT_${name.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

function misconfigured(name: string, takes: string, given: string): Problem {
  return new Problem("misconfigured", `The Worker variable ${name} takes ${takes}, not ${given}.`);
}

/** Reads the Worker's variables and secrets. An empty one counts as unset. */
export function readConfig(env: object): Config {
  const text = (name: string): string | undefined => String(Reflect.get(env, name) ?? "") || undefined;

  const count = (name: string, fallback: number): number => {
    const value = Number(text(name) ?? fallback);
    if (!Number.isSafeInteger(value) || value < 0) throw misconfigured(name, "a whole number", quote(text(name)));
    return value;
  };

  const server = (name: string, fallback: Server | string): Server => {
    const given = text(name);
    if (given === undefined) return typeof fallback === "string" ? { url: fallback, isCustom: false } : fallback;
    if (!/^https?:\/\//.test(given) || !URL.canParse(given)) throw misconfigured(name, "an HTTP(S) URL", "its value");
    return { url: new URL(given).href.replace(/\/+$/, ""), isCustom: true };
  };

  const githubRaw = server("GITHUB_RAW_URL", "https://raw.githubusercontent.com");
  const besideRaw = (path: string): Server => ({ url: new URL(path, githubRaw.url).href, isCustom: true });
  const limits = Object.entries(WORKER_LIMITS).map(([name, value]) => [name, count(limitVariable(name), value)]);
  return {
    apiToken: text("API_TOKEN"),
    webhookSecret: text("WEBHOOK_SECRET"),
    githubToken: text("GITHUB_TOKEN"),
    gitlabToken: text("GITLAB_TOKEN"),
    signingKey: text("URL_SIGNING_KEY"),
    allowedHosts:
      text("ALLOWED_HOSTS")
        ?.toLowerCase()
        .match(/[^\s,]+/g) ?? undefined,
    githubRaw,
    // A self-hosted server's token must never default to github.com.
    githubApi: server("GITHUB_API_URL", githubRaw.isCustom ? besideRaw("/api/v3") : "https://api.github.com"),
    githubMedia: server(
      "GITHUB_MEDIA_URL",
      githubRaw.isCustom ? besideRaw("/media") : "https://media.githubusercontent.com/media",
    ),
    gitlab: server("GITLAB_URL", "https://gitlab.com"),
    revalidateSeconds: count("REVALIDATE_SECONDS", 60),
    isRateLimited: text("RATE_LIMIT") !== "off",
    limits: Object.fromEntries(limits),
  };
}
