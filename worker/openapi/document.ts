import { Hono } from "hono";
import type { AppEnv } from "../http/context.ts";
import { PROBLEM_DETAILS } from "../middleware/errors.ts";
import { jsonSchemaOf, optionParameters, pictureResponse } from "./parts.ts";
import { apiPaths } from "./paths.ts";

function describeApi(baseUrl: string): object {
  const text = (name: string, description: string): object => ({
    name,
    in: "query",
    description,
    schema: { type: "string" },
  });
  return {
    openapi: "3.1.0",
    info: {
      title: "excaledge",
      version: "1",
      description: "Renders Excalidraw drawings to SVG, PNG and PDF.",
      license: { name: "MIT", identifier: "MIT" },
    },
    servers: [{ url: baseUrl }],
    paths: apiPaths(),
    components: {
      parameters: {
        ...optionParameters(),
        sig: text("sig", "The URL's signature, which private content needs"),
        exp: text("exp", "When the signature expires, in seconds since 1970"),
      },
      responses: {
        Picture: pictureResponse(),
        Problem: {
          description: "What went wrong. A client that asks for an image gets a picture of the message.",
          content: { "application/problem+json": { schema: jsonSchemaOf(PROBLEM_DETAILS) } },
        },
      },
      securitySchemes: { apiToken: { type: "http", scheme: "bearer", description: "API_TOKEN" } },
    },
  };
}

export const openApiRoutes = new Hono<AppEnv>().get("/openapi.json", (c) =>
  c.json(describeApi(c.var.baseUrl), 200, { "Cache-Control": "public, max-age=3600" }),
);
