import { toJsonSchema } from "@valibot/to-json-schema";
import type * as v from "valibot";
import { CONTENT_TYPES, FORMATS, type JsonObject, OPTION_SPECS } from "../../shared-render/index.ts";

export type Operation = JsonObject & { summary: string };
export type Paths = Record<string, Partial<Record<"get" | "post" | "delete", Operation>>>;

const BINARY = { schema: { type: "string", format: "binary" } };

export function jsonSchemaOf(schema: v.GenericSchema): JsonObject {
  const { $schema, ...rest } = toJsonSchema(schema, { target: "draft-2020-12", typeMode: "input" });
  return rest;
}

export function inPath(name: string, description: string, choices?: readonly string[]): JsonObject {
  return {
    name,
    in: "path",
    required: true,
    description,
    schema: { type: "string", ...(choices && { enum: choices }) },
  };
}

export function inHeader(name: string, description: string): JsonObject {
  return { name, in: "header", required: true, description, schema: { type: "string" } };
}

/** A parameter for each entry of the schema that the route parses its query with. */
export function inQuery(schema: v.GenericSchema): JsonObject[] {
  const { properties, required = [] } = jsonSchemaOf(schema) as { properties: JsonObject; required?: string[] };
  return Object.entries(properties).map(([name, property]) => {
    const { description, ...rest } = property as JsonObject;
    return { name, in: "query", required: required.includes(name), description, schema: rest };
  });
}

export function optionParameters(): Record<string, JsonObject> {
  const parameters = Object.entries(OPTION_SPECS).map(([name, spec]) => {
    const schema = { ...jsonSchemaOf(spec.schema), default: spec.default };
    return [name, { name, in: "query", description: `${spec.description}. It takes ${spec.takes}.`, schema }];
  });
  return Object.fromEntries(parameters);
}

export function parameterReferences(names: string[]): JsonObject[] {
  return names.map((name) => ({ $ref: `#/components/parameters/${name}` }));
}

export function renderOptions(): JsonObject[] {
  return parameterReferences(Object.keys(OPTION_SPECS).filter((name) => name !== "format"));
}

export function json(description: string, schema: v.GenericSchema): JsonObject {
  return { description, content: { "application/json": { schema: jsonSchemaOf(schema) } } };
}

export function responses(successes: Record<number, JsonObject>): JsonObject {
  return { ...successes, default: { $ref: "#/components/responses/Problem" } };
}

export function pictureResponses(): JsonObject {
  return responses({
    200: { $ref: "#/components/responses/Picture" },
    304: { description: "The picture that If-None-Match names is current" },
  });
}

export function uploadBody(...fields: string[]): JsonObject {
  const form = {
    schema: { type: "object", properties: Object.fromEntries(fields.map((name) => [name, BINARY.schema])) },
  };
  const raw = fields.length === 1 ? { "*/*": BINARY } : {};
  return { required: true, content: { ...raw, "multipart/form-data": form } };
}

export function pictureResponse(): JsonObject {
  const header = (description: string): JsonObject => ({ description, schema: { type: "string" } });
  return {
    description: "The picture",
    headers: {
      ETag: header("The hash of the content, the options and the renderer's version"),
      "X-Cache": header("HIT or MISS"),
      "X-Rendered-By": header("Where a miss was rendered: object, worker or thread"),
      "X-Render-Warnings": header("A JSON array of what was substituted or left out"),
      "X-Render-Width": header("In pixels"),
      "X-Render-Height": header("In pixels"),
    },
    content: Object.fromEntries(FORMATS.map((format) => [CONTENT_TYPES[format].split(";")[0], BINARY])),
  };
}
