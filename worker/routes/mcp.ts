import { Hono, type MiddlewareHandler } from "hono";
import { parseJson, quote } from "../../shared-render/index.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { readRequest } from "../http/upload.ts";
import type { ToolHost } from "../mcp/host.ts";
import { preflight } from "../middleware/response-headers.ts";
import { Problem, toProblem } from "../problem.ts";
import { jsonOf } from "../render/artifact.ts";
import { bytesOf } from "../render/artifacts.ts";
import type { InspectResults, InspectWork } from "../render/inspect.ts";
import { parseLink } from "../sources/links.ts";
import { inlineSource, type Source } from "../sources/source.ts";

function hostOf(c: AppContext): ToolHost<Source> {
  const { sources, forges, artifacts, rendererVersion, task } = c.var.services;
  return {
    version: rendererVersion,
    locator: { name: "url", description: "A public file's URL, a GitHub or GitLab page, or an excalidraw.com link" },
    open: inlineSource,
    // A signature covers a URL and not a body, so a signed `/mcp` would open every private file.
    locate: (url) => sources.ofLink(parseLink(url, forges), "public"),
    perform: async (work, drawings) => {
      const output = await artifacts.obtain({ sources: drawings, work });
      const result = jsonOf<InspectResults[InspectWork["kind"]]>(await bytesOf(output));
      return { ...result, warnings: [...drawings.flatMap(({ warnings }) => warnings), ...result.warnings] };
    },
    explain: (error) => {
      const problem = toProblem(error);
      task.noteProblem(problem);
      return problem.message;
    },
  };
}

async function answer(c: AppContext): Promise<Response> {
  const text = new TextDecoder().decode(await readRequest(c));
  const { value: message } = parseJson(text, c.var.services.config.limits);
  // A request passes the rate limit once, however many calls it holds.
  if (Array.isArray(message)) throw new Problem("bad-request", "Post one JSON-RPC message at a time, not a batch.");
  const { answerOverHttp } = await import("../mcp/http.ts");
  return answerOverHttp(c.req.raw, message, hostOf(c));
}

function admits(c: AppContext, origin: string): boolean {
  const { config, options } = c.var.services;
  if (config.allowedOrigins) return config.allowedOrigins.some((allowed) => allowed === "*" || allowed === origin);
  return options.admitsOrigin?.(origin, new URL(c.req.url)) ?? true;
}

/** The protocol demands this, so that a web page cannot use a server that only its reader can reach. */
const checkOrigin: MiddlewareHandler<AppEnv> = async (c, next) => {
  const origin = c.req.header("Origin");
  if (origin !== undefined && !admits(c, origin.toLowerCase()))
    throw new Problem("origin-refused", `The origin ${quote(origin)} is not in ALLOWED_ORIGINS.`);
  return c.req.method === "OPTIONS" ? preflight(c.req.raw) : next();
};

export const mcpRoutes = new Hono<AppEnv>().use("/mcp", checkOrigin).post("/mcp", answer);
