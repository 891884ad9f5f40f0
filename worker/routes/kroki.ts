import { Buffer } from "node:buffer";
import { Hono } from "hono";
import * as v from "valibot";
import {
  CONTENT_TYPES,
  FORMATS,
  isObject,
  quote,
  type ResolvedOptions,
  resolveOptions,
} from "../../shared-render/index.ts";
import { preferredType } from "../client.ts";
import type { AppContext, AppEnv } from "../http/context.ts";
import { sendRender, withTextForClient } from "../http/respond.ts";
import { readRequest } from "../http/upload.ts";
import { type ProblemWriter, problemDetails, sendProblem } from "../middleware/errors.ts";
import { pictureRoute } from "../middleware/image-proxy.ts";
import { Problem, toProblem } from "../problem.ts";
import { inlineSource } from "../sources/source.ts";
import { parseJson, validate } from "../validate.ts";

const OPTION_HEADER = "kroki-diagram-options-";

export const KROKI_REQUEST = v.object({
  diagram_source: v.pipe(v.union([v.string(), v.looseObject({})]), v.description("The drawing's JSON, as a string")),
  diagram_type: v.optional(v.pipe(v.string(), v.description("excalidraw"))),
  output_format: v.optional(v.pipe(v.string(), v.description("svg, png or pdf"))),
  diagram_options: v.nullish(v.looseObject({})),
});

type Envelope = v.InferOutput<typeof KROKI_REQUEST>;

/** Kroki's order: the query, then headers, then the JSON body. */
function krokiOptions(c: AppContext, format: string, inBody?: object | null): ResolvedOptions {
  const inHeaders = [...c.req.raw.headers]
    .filter(([name]) => name.startsWith(OPTION_HEADER))
    .map(([name, value]) => [name.slice(OPTION_HEADER.length), value]);
  const given = [...Object.entries(c.req.query()), ...inHeaders, ...Object.entries(inBody ?? {})];
  const options = Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), value]));
  return resolveOptions(withTextForClient(c, { ...options, format: format.toLowerCase() }));
}

function acceptedFormat(c: AppContext): string {
  const type = preferredType(c.req.raw);
  return FORMATS.find((format) => CONTENT_TYPES[format].split(";")[0] === type) ?? "svg";
}

async function renderEncoded(c: AppContext): Promise<Response> {
  const { format, data } = c.req.param() as Record<string, string>;
  const options = krokiOptions(c, format);
  if (!/^[\w+/-]+={0,2}$/.test(data)) throw new Problem("bad-input", "The diagram in the path is not base64url.");
  const bytes = await c.var.services.intake.inflate(Buffer.from(data, "base64url"));
  return sendRender(c, await inlineSource(bytes), options);
}

/** Searched for before parsing, so that a bare scene is not parsed on a cache hit. */
function envelopeIn(body: Uint8Array): Envelope | undefined {
  if (!Buffer.from(body.buffer, body.byteOffset, body.length).includes('"diagram_source"')) return undefined;
  const json = parseJson(body, "The body");
  return isObject(json) && "diagram_source" in json ? validate(KROKI_REQUEST, json, "The body") : undefined;
}

async function renderEnvelope(c: AppContext, envelope: Envelope): Promise<Response> {
  const { diagram_source: scene, diagram_type: type = "excalidraw", output_format, diagram_options } = envelope;
  if (type.toLowerCase() !== "excalidraw") {
    throw new Problem("bad-request", `This server draws only the diagram type "excalidraw", not ${quote(type)}.`);
  }
  const options = krokiOptions(c, c.req.param("format") ?? output_format ?? acceptedFormat(c), diagram_options);
  const bytes = new TextEncoder().encode(typeof scene === "string" ? scene : JSON.stringify(scene));
  return sendRender(c, await inlineSource(bytes), options);
}

async function renderPosted(c: AppContext): Promise<Response> {
  const body = await readRequest(c);
  if (body.length === 0) throw new Problem("bad-request", "The request has no body. Post the drawing's JSON.");
  const envelope = envelopeIn(body);
  if (envelope) return renderEnvelope(c, envelope);
  return sendRender(c, await inlineSource(body), krokiOptions(c, c.req.param("format") ?? acceptedFormat(c)));
}

/** Kroki's clients show a failure's body as it is, or read `error` from its JSON. */
const writeKrokiProblem: ProblemWriter = (problem, request) => {
  const { status, message } = problem;
  if (!preferredType(request).endsWith("json")) {
    // remark-kroki pastes the text into an SVG unescaped.
    const text = message.replaceAll("<", "‹").replaceAll(">", "›").replaceAll("&", "＆");
    return { contentType: "text/plain; charset=utf-8", body: `Error ${status}: ${text}` };
  }
  const body = JSON.stringify({ ...problemDetails(problem), error: { code: status, message } });
  return { contentType: "application/problem+json", body };
};

/** Kroki answers 400 to any scene that it cannot draw. */
function inKrokiTerms(error: unknown): Problem {
  const problem = toProblem(error);
  return problem.code === "not-a-scene" ? new Problem("bad-input", problem.message) : problem;
}

export const krokiRoutes = new Hono<AppEnv>()
  .get("/excalidraw/:format/:data", pictureRoute(renderEncoded))
  .on("POST", ["/excalidraw", "/excalidraw/:format"], renderPosted)
  .post("/", async (c) =>
    renderEnvelope(c, validate(KROKI_REQUEST, parseJson(await readRequest(c), "The body"), "The body")),
  )
  .onError((error, c) => sendProblem(c, inKrokiTerms(error), writeKrokiProblem));
