import * as v from "valibot";
import { DIFF_FORMATS, FORMATS } from "../../shared-render/index.ts";
import { BADGE_QUERY } from "../badges/query.ts";
import type { Forge } from "../forges/forge.ts";
import { FORGES } from "../forges/index.ts";
import { CHECKS } from "../routes/checks.ts";
import { DIFF_FLAGS, DIFF_QUERY } from "../routes/diff.ts";
import { HEALTH } from "../routes/health.ts";
import { KROKI_REQUEST } from "../routes/kroki.ts";
import { URL_QUERY } from "../routes/render.ts";
import { REPOSITORY_QUERY } from "../routes/repository.ts";
import { STORED_SCENE } from "../routes/scenes.ts";
import { ACCEPTED, RENDER_JOB } from "../routes/webhooks.ts";
import { DELIVERY_STATUS } from "../webhooks/deliveries.ts";
import { inspectPaths } from "./inspect.ts";
import {
  inHeader,
  inPath,
  inQuery,
  json,
  type Operation,
  type Paths,
  parameterReferences,
  pictureResponses,
  renderOptions,
  responses,
  uploadBody,
} from "./parts.ts";

const NEEDS_TOKEN = { security: [{ apiToken: [] }] };
const FILE_IN_PATH = [
  inPath("owner", "The user or group"),
  inPath("repo", "The repository, optionally with @ and a branch, tag or commit"),
  inPath("path", "The file's path, with its slashes and its own extension"),
];

function forEachForge(pathOf: (forge: Forge) => [string, Paths[string]]): Paths {
  return Object.fromEntries(FORGES.map(pathOf));
}

function picture(summary: string, parameters: object[], more: object = {}): Operation {
  return { summary, parameters: [...parameters, ...renderOptions()], responses: pictureResponses(), ...more };
}

function renderPaths(): Paths {
  const extension = inPath("ext", "The output format", FORMATS);
  const signature = parameterReferences(["sig", "exp"]);
  const render = (format: object[]): Paths[string] => ({
    get: picture("Fetch a drawing and render it", [...format, ...inQuery(URL_QUERY), ...signature]),
    post: picture("Render the posted drawing", format, { requestBody: uploadBody("file") }),
  });
  const repositoryFile = (forge: string): Paths[string] => ({
    get: picture(`Render a file of a ${forge} repository`, [
      ...FILE_IN_PATH,
      inPath("ext", "The output format; excalidraw only with base", DIFF_FORMATS),
      ...inQuery(REPOSITORY_QUERY),
      ...inQuery(DIFF_FLAGS),
      ...signature,
    ]),
  });
  const diff = (format: object[]): Paths[string] => ({
    get: picture("Show what changed between two URLs", [
      ...format,
      ...inQuery(DIFF_QUERY),
      ...inQuery(DIFF_FLAGS),
      ...signature,
    ]),
    post: picture("Show what changed between two posted drawings", [...format, ...inQuery(DIFF_FLAGS)], {
      requestBody: uploadBody("old", "new"),
    }),
  });
  return {
    "/diff.{ext}": diff([inPath("ext", "The output format", DIFF_FORMATS)]),
    "/diff": diff(parameterReferences(["format"])),
    "/render.{ext}": render([extension]),
    "/render": render(parameterReferences(["format"])),
    ...forEachForge(({ routePrefix, title }) => [`/${routePrefix}/{owner}/{repo}/{path}.{ext}`, repositoryFile(title)]),
  };
}

function badgePaths(): Paths {
  const badge = (summary: string, parameters: object[]): Paths[string] => ({
    get: {
      summary,
      description: "An SVG, unless the path ends in .png or .pdf. A failure is a badge too, with status 200.",
      parameters: [...parameters, ...inQuery(BADGE_QUERY), ...parameterReferences(["scale", "height", "theme"])],
      responses: pictureResponses(),
    },
  });
  const message = inQuery(v.object({ message: v.pipe(v.string(), v.description("The right text")) }));
  const file = [...FILE_IN_PATH, ...inQuery(v.pick(REPOSITORY_QUERY, ["ref"])), ...parameterReferences(["sig", "exp"])];
  return {
    "/badge/{content}": badge("A hand-drawn badge", [inPath("content", "label-message-color, with Shields' escapes")]),
    "/static/v1": badge("The same, in Shields' older form", message),
    "/static/v1.{ext}": badge("The same, in Shields' older form", [
      inPath("ext", "The output format", FORMATS),
      ...message,
    ]),
    ...forEachForge(({ routePrefix, title }) => [
      `/badge/${routePrefix}/{owner}/{repo}/{path}`,
      badge(`A ${title} drawing's element count, or why it is broken`, file),
    ]),
  };
}

function scenePaths(): Paths {
  const id = inPath("id", "The id that storing gave");
  return {
    "/scenes": {
      post: {
        ...{ summary: "Store a scene under its content hash", ...NEEDS_TOKEN, requestBody: uploadBody("file") },
        responses: responses({ 200: json("Stored before", STORED_SCENE), 201: json("Stored", STORED_SCENE) }),
      },
    },
    "/scenes/{id}": {
      delete: {
        ...{ summary: "Delete a stored scene", ...NEEDS_TOKEN, parameters: [id] },
        responses: responses({ 204: { description: "Deleted" } }),
      },
    },
    "/s/{id}.{ext}": { get: picture("Render a stored scene", [id, inPath("ext", "The output format", FORMATS)]) },
  };
}

function webhookPaths(): Paths {
  const hook = (summary: string, requestBody: object, more: object): Paths[string] => ({
    post: { summary, requestBody, responses: responses({ 202: json("Queued", ACCEPTED) }), ...more },
  });
  return {
    ...forEachForge(({ id, title, webhook }) => [
      `/webhooks/${id}`,
      hook(`Render a ${title} push ahead of time`, json("The event", webhook.pushSchema), {
        parameters: Object.entries(webhook.headers).map(([name, description]) => inHeader(name, description)),
      }),
    ]),
    "/webhooks/render": hook("Render a drawing and post it to a callback", json("The job", RENDER_JOB), NEEDS_TOKEN),
    "/webhooks/deliveries/{id}": {
      get: {
        summary: "What a delivery rendered and what failed",
        parameters: [inPath("id", "The id that the webhook answered with"), ...parameterReferences(["sig", "exp"])],
        responses: responses({ 200: json("The delivery", DELIVERY_STATUS) }),
      },
    },
  };
}

function krokiPaths(): Paths {
  const format = inPath("format", "The output format", FORMATS);
  const requestBody = json("Kroki's envelope", KROKI_REQUEST);
  const eitherBody = { requestBody: { content: { ...(requestBody.content as object), "text/plain": {} } } };
  return {
    "/excalidraw/{format}/{data}": {
      get: picture("Kroki: render the drawing in the path", [
        format,
        inPath("data", "Its JSON, in zlib and base64url"),
      ]),
    },
    "/excalidraw/{format}": { post: picture("Kroki: render the posted drawing", [format], eitherBody) },
    "/excalidraw": { post: picture("Kroki: the same, with the format in the body or in Accept", [], eitherBody) },
    "/": { post: picture("Kroki: render the posted envelope", [], { requestBody }) },
  };
}

function pagePaths(): Paths {
  const page = (summary: string, parameters: object[] = []): Paths[string] => ({
    get: { summary, parameters, responses: responses({ 200: { description: "OK" } }) },
  });
  return {
    "/": page("The link builder"),
    "/page/short-link": page("For the link builder: the /gh/ or /gl/ form of a link", inQuery(URL_QUERY)),
    "/page/{version}/{name}": page("For the link builder: its files", [
      inPath("version", "Their hash"),
      inPath("name", "The file"),
    ]),
  };
}

export function apiPaths(): Paths {
  const [kroki, page] = [krokiPaths(), pagePaths()];
  const health = { get: { summary: "Health and features", responses: responses({ 200: json("Up", HEALTH) }) } };
  return {
    ...renderPaths(),
    ...inspectPaths(),
    ...badgePaths(),
    ...scenePaths(),
    ...webhookPaths(),
    ...kroki,
    ...page,
    "/": { ...page["/"], ...kroki["/"] },
    ...{ "/health": health, "/healthz": health, "/v1/health": health },
    "/health/checks": {
      post: {
        summary: "Try the cache, storage, queue and tokens",
        ...NEEDS_TOKEN,
        responses: responses({ 200: json("The results", CHECKS) }),
      },
    },
    "/openapi.json": {
      get: { summary: "This description", responses: responses({ 200: { description: "OpenAPI" } }) },
    },
  };
}
