import * as v from "valibot";
import { RULE_NAMES } from "../../shared-render/index.ts";
import { LINT_QUERY } from "../routes/inspect.ts";
import { URL_QUERY } from "../routes/render.ts";
import { inQuery, json, type Paths, parameterReferences, responses, uploadBody } from "./parts.ts";

const TEXTS = v.array(v.string());
const PARENT = v.optional(v.pipe(v.string(), v.description("The id of the node that it lies in")));

export const LINT_RESULT = v.strictObject({
  findings: v.array(
    v.strictObject({
      rule: v.picklist(RULE_NAMES),
      severity: v.picklist(["error", "warning"]),
      message: v.string(),
      elements: v.pipe(TEXTS, v.description("Ids")),
      box: v.strictObject({ x: v.number(), y: v.number(), width: v.number(), height: v.number() }),
    }),
  ),
  warnings: TEXTS,
});

export const DESCRIBE_RESULT = v.strictObject({
  text: v.pipe(v.string(), v.description("All of it, as an outline")),
  summary: v.pipe(v.string(), v.description("A few sentences, as in an SVG's desc")),
  heading: v.optional(v.string()),
  nodes: v.array(v.strictObject({ id: v.string(), type: v.string(), label: v.string(), parent: PARENT })),
  edges: v.array(
    v.strictObject({
      ...{ id: v.string(), from: v.string(), to: v.string(), label: v.string() },
      direction: v.picklist(["forward", "both", "none"]),
      inferred: v.boolean(),
    }),
  ),
  texts: v.array(v.strictObject({ id: v.string(), text: v.string(), parent: PARENT })),
  warnings: TEXTS,
});

function byUploadOrUrl(summary: string, parameters: object[], result: v.GenericSchema): Paths[string] {
  const shared = { responses: responses({ 200: json("The result", result) }) };
  const byUrl = [...inQuery(URL_QUERY), ...parameters, ...parameterReferences(["sig", "exp"])];
  return {
    get: { summary: `${summary} the drawing at a URL`, parameters: byUrl, ...shared },
    post: { summary: `${summary} the posted drawing`, parameters, requestBody: uploadBody("file"), ...shared },
  };
}

export function inspectPaths(): Paths {
  return {
    "/lint": byUploadOrUrl("Find faults in", inQuery(LINT_QUERY), LINT_RESULT),
    "/describe": byUploadOrUrl("Put into words", parameterReferences(["frame"]), DESCRIBE_RESULT),
    "/mcp": {
      post: {
        summary: "The Model Context Protocol, with the tools render, lint, describe and diff",
        description: "Streamable HTTP, without sessions.",
        requestBody: json("One JSON-RPC message", v.looseObject({ jsonrpc: v.literal("2.0") })),
        responses: responses({
          200: { description: "The answer", content: { "application/json": {}, "text/event-stream": {} } },
          202: { description: "A notification was taken" },
        }),
      },
    },
  };
}
