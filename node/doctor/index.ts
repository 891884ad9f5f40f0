/** Checks a live deployment from outside, as its users would meet it. */
import { setTimeout as sleep } from "node:timers/promises";
import type * as v from "valibot";
import { FORMATS, type Format, messageOf } from "../../shared-render/index.ts";
import type { CHECKS } from "../../worker/routes/checks.ts";
import { signUrl } from "../../worker/signing.ts";
import { ask, CheckFailure, OBJECTS_REMEDY } from "./client.ts";

export interface Finding {
  name: string;
  state: "ok" | "failed" | "skipped";
  detail: string;
  remedy?: string;
}

export type Secrets = Partial<Record<"API_TOKEN" | "WEBHOOK_SECRET" | "URL_SIGNING_KEY", string>>;

const FILE_STARTS: Record<Format, RegExp> = { svg: /^<svg/, png: /^.PNG/s, pdf: /^%PDF/ };
/** KV may go on answering with an earlier miss for a minute. */
const QUEUE_PATIENCE_SECONDS = 90;
/** By the name of a check that the service makes of itself. The rest are tokens. */
const INNER_REMEDIES: Record<string, string> = {
  "shared cache": "Cloudflare's cache does not work behind Cloudflare Access. For `serve`, raise CACHE_MEGABYTES.",
  storage: "Check the STORE binding and KV's daily quota, or that the --data folder can be written.",
  queue: "Check the JOBS binding and the queue's daily quota.",
};
const TOKEN_REMEDY =
  "Make a new token and set it under this name. docs/pull-requests.md lists the access for comments, docs/private-repositories.md for reading, and docs/deployment.md for a public token.";

/** New each time, so that no cache can answer for the renderer. */
function drawingOf(text: string): string {
  return JSON.stringify([{ type: "rectangle", id: crypto.randomUUID(), width: 220, height: 80, label: { text } }]);
}

/** Takes some hundreds of milliseconds as a PNG: more than the free plan tolerates even once. */
function heavyDrawing(): string {
  const hatched = { type: "ellipse", width: 180, height: 180, backgroundColor: "#74c0fc", fillStyle: "cross-hatch" };
  const cells = Array.from({ length: 300 }, (_, at) => ({ x: 200 * (at % 20), y: 200 * Math.floor(at / 20) }));
  return JSON.stringify(cells.map((cell) => ({ ...hatched, ...cell, id: crypto.randomUUID(), label: "Heavy" })));
}

async function examine(name: string, check: () => Promise<string>): Promise<Finding> {
  try {
    return { name, state: "ok", detail: await check() };
  } catch (error) {
    const remedy = error instanceof CheckFailure ? error.remedy : "Check that the URL is an excaledge service.";
    return { name, state: "failed", detail: messageOf(error), remedy };
  }
}

class DeploymentCheck {
  readonly #base: string;
  readonly #secrets: Secrets;
  #features: Record<string, boolean> = {};

  constructor(base: string, secrets: Secrets) {
    this.#base = base;
    this.#secrets = secrets;
  }

  async *findings(): AsyncGenerator<Finding> {
    const service = await examine("service", () => this.#health());
    yield service;
    if (service.state === "failed") return;
    yield await examine("fonts", () => this.#fonts());
    for (const format of FORMATS) yield await examine(format, () => this.#format(format));
    yield await examine("heavy render", () => this.#heavyRender());
    yield await examine("cache", () => this.#cache());
    if (this.#features.storedScenes) {
      yield this.#secrets.API_TOKEN
        ? await examine("stored scenes", () => this.#storedScene())
        : { name: "stored scenes", state: "skipped", detail: "Set API_TOKEN here to check them." };
    }
    yield* this.#innerFindings();
  }

  #post(path: string, body: string): Promise<Response> {
    const token = this.#secrets.API_TOKEN;
    return ask(
      this.#base + path,
      { method: "POST", body, headers: token ? { Authorization: `Bearer ${token}` } : {} },
      this.#features.renderObjects,
    );
  }

  async #health(): Promise<string> {
    const { version, features } = await (await ask(`${this.#base}/health`)).json();
    this.#features = features;
    const on = Object.keys(features).filter((name) => features[name]);
    return `renderer ${version.renderer}; features that are on: ${on.join(", ") || "none"}`;
  }

  async #fonts(): Promise<string> {
    const response = await this.#post("/render.svg?text=font", drawingOf("Hello 世界 שלום"));
    const warnings = response.headers.get("X-Render-Warnings");
    if ((await response.text()).includes("@font-face") && !warnings) return "Latin, Chinese and Hebrew are drawn";
    throw new CheckFailure(
      `The text lacks its fonts. ${warnings ?? ""}`,
      "Deploy with `npm run deploy`, which builds and uploads the fonts.",
    );
  }

  async #format(format: Format): Promise<string> {
    const file = Buffer.from(await (await this.#post(`/render.${format}`, drawingOf("Hello"))).arrayBuffer());
    if (FILE_STARTS[format].test(file.toString("latin1", 0, 8))) return `${file.length} bytes`;
    throw new CheckFailure(
      `The answer is no ${format.toUpperCase()}.`,
      "Turn off whatever rewrites answers on their way, such as image optimisation.",
    );
  }

  async #heavyRender(): Promise<string> {
    const response = await this.#post("/render.png", heavyDrawing());
    await response.arrayBuffer();
    const place = response.headers.get("X-Rendered-By");
    if (place === "object") return "it ran in a Durable Object";
    if (place === "thread") return "it ran on a thread";
    if (!this.#features.renderObjects)
      return "it ran in the Worker, which needs the paid plan. For the free plan, bind RENDERERS as wrangler.toml does";
    throw new CheckFailure("It ran in the Worker, because no Durable Object answered.", OBJECTS_REMEDY);
  }

  async #cache(): Promise<string> {
    const drawing = drawingOf("Again");
    const outcomes: (string | null)[] = [];
    while (outcomes.length < 3 && !outcomes.includes("HIT"))
      outcomes.push((await this.#post("/render.svg", drawing)).headers.get("X-Cache"));
    if (outcomes.includes("HIT")) return "a repeated request is a hit";
    throw new CheckFailure("The same drawing was rendered three times.", INNER_REMEDIES["shared cache"]);
  }

  async #storedScene(): Promise<string> {
    const { id } = await (await this.#post("/scenes", drawingOf("Stored"))).json();
    const headers = { Authorization: `Bearer ${this.#secrets.API_TOKEN}` };
    await ask(`${this.#base}/s/${id}.svg`).finally(() =>
      ask(`${this.#base}/scenes/${id}`, { method: "DELETE", headers }),
    );
    return "one was stored, shown and deleted";
  }

  async *#innerFindings(): AsyncGenerator<Finding> {
    const name = "storage, queue and tokens";
    const { API_TOKEN, WEBHOOK_SECRET, URL_SIGNING_KEY } = this.#secrets;
    const token = API_TOKEN || WEBHOOK_SECRET;
    if (!token && !URL_SIGNING_KEY) {
      yield { name, state: "skipped", detail: "Set API_TOKEN, WEBHOOK_SECRET or URL_SIGNING_KEY here to check them." };
      return;
    }
    let inner: v.InferOutput<typeof CHECKS> = { checks: [] };
    const asked = await examine(name, async () => {
      const url = `${this.#base}/health/checks`;
      const init: RequestInit = { method: "POST", headers: token ? { Authorization: `Bearer ${token}` } : {} };
      inner = await (await ask(URL_SIGNING_KEY ? await signUrl(url, URL_SIGNING_KEY) : url, init)).json();
      return "";
    });
    if (asked.state === "failed") yield asked;
    for (const { name, isWell, detail } of inner.checks) {
      yield isWell
        ? { name, state: "ok", detail }
        : { name, state: "failed", detail, remedy: INNER_REMEDIES[name] ?? TOKEN_REMEDY };
    }
    const { queueProbe } = inner;
    if (queueProbe)
      yield await examine("queue consumer", () => this.#consumer(queueProbe.slice(queueProbe.lastIndexOf("/") + 1)));
  }

  async #consumer(deliveryId: string): Promise<string> {
    for (let second = 0; second < QUEUE_PATIENCE_SECONDS; second++) {
      await sleep(1000);
      if ((await (await ask(`${this.#base}/webhooks/deliveries/${deliveryId}`)).json()).state === "done")
        return "a job ran";
    }
    throw new CheckFailure(
      "A queued job has not run.",
      "Keep [[queues.consumers]] in wrangler.toml, and export the `queue` handler.",
    );
  }
}

/** Gives each finding as it is made. Without a secret, what needs it is skipped. */
export function checkDeployment(url: string, secrets: Secrets): AsyncGenerator<Finding> {
  return new DeploymentCheck(url.replace(/\/+$/, ""), secrets).findings();
}
