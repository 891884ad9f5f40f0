/** The MCP tools, written once for the service and the command. */
import { type CallToolResult, McpServer, type ToolAnnotations } from "@modelcontextprotocol/server";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import {
  type Finding,
  type JsonObject,
  RenderError,
  resolveRules,
  unreportedWarnings,
} from "../../shared-render/index.ts";
import type { InspectResults, InspectWork } from "../render/inspect.ts";
import { abridgeDescription, abridgeFindings, abridgeWarnings } from "./abridge.ts";
import { drawingArguments, FRAME, HIDE_UNCHANGED, IGNORE, MARKS, SAVE, SHORTHAND, VIEW } from "./arguments.ts";
import type { ToolHost } from "./host.ts";

/** Only the whole result can say that there are none. */
function findingLines(kept: readonly Finding[], all: readonly Finding[]): string[] {
  if (all.length === 0) return ["No findings."];
  return kept.map(
    ({ severity, rule, message, elements }, index) =>
      `${index + 1}. ${severity} ${rule} [${elements.join(", ")}]: ${message}`,
  );
}

function toContent(lines: readonly string[], warnings: readonly string[]): CallToolResult["content"] {
  return [{ type: "text", text: [...lines, ...warnings.map((warning) => `Note: ${warning}`)].join("\n") }];
}

/** It has no structured content, since some clients would show the model only that and not the picture. */
function shown(png: string, lines: readonly string[], warnings: readonly string[]): CallToolResult {
  return { content: [{ type: "image", mimeType: "image/png", data: png }, ...toContent(lines, warnings)] };
}

export function createMcpServer<Drawing>(host: ToolHost<Drawing>): McpServer {
  const { locator, save } = host;
  const server = new McpServer(
    { name: "excaledge", version: host.version },
    {
      instructions: "Draw, then call render, look at the picture, mend the findings and render again.",
      capabilities: { tools: { listChanged: false } },
    },
  );
  const names: [string, string] = ["scene", locator.name];
  const oldNames: [string, string] = ["oldScene", locator.name === "url" ? "oldUrl" : "oldPath"];

  const perform = host.perform as <Work extends InspectWork>(
    work: Work,
    drawings: Drawing[],
  ) => Promise<InspectResults[Work["kind"]]>;

  async function drawingIn(given: JsonObject, [scene, place]: [string, string] = names): Promise<Drawing> {
    if ((given[scene] === undefined) === (given[place] === undefined)) {
      throw new RenderError("bad-option", `Give the drawing as one of "${scene}" and "${place}".`);
    }
    if (given[scene] === undefined) return host.locate(String(given[place]));
    const text = typeof given[scene] === "string" ? given[scene] : JSON.stringify(given[scene]);
    return host.open(new TextEncoder().encode(text));
  }

  function addTool<Entries extends v.ObjectEntries>(
    name: string,
    description: string,
    entries: Entries,
    run: (given: v.InferOutput<v.ObjectSchema<Entries, undefined>>) => Promise<CallToolResult>,
  ): void {
    const all: v.ObjectEntries = { ...drawingArguments(names, "The drawing", locator.description), ...entries };
    const inputSchema = toStandardJsonSchema(v.strictObject(all, `The arguments are ${Object.keys(all).join(", ")}`));
    const annotations: ToolAnnotations = { readOnlyHint: !("save" in all), openWorldHint: locator.name === "url" };
    server.registerTool(name, { description, inputSchema, annotations }, (given) =>
      run(given as Parameters<typeof run>[0]).catch((error: unknown) => ({
        isError: true,
        content: toContent([host.explain(error)], []),
      })),
    );
  }

  addTool(
    "render",
    `Draws an Excalidraw drawing as a picture for you to look at, and lists its faults as lint does. ${SHORTHAND}`,
    { ...VIEW, ...MARKS, ...IGNORE, ...((save && SAVE) as typeof SAVE) },
    async (given) => {
      const { frame, elements, theme, size, scale, ignore, marks = true } = given;
      const drawing = await drawingIn(given);
      const view = { frame, elements, theme, size };
      const paths = [given.save ?? []].flat();
      // Saving for the editor writes the drawing out in full, which mends what these rules find.
      const mended = paths.some((path) => /\.excalidraw$/i.test(path)) ? ["editor-drops", "editor-refuses"] : [];
      const preview = await perform(
        { kind: "preview", ignore: resolveRules([...(ignore ?? []), ...mended]), marks, view },
        [drawing],
      );
      const saved: string[] = [];
      for (const path of paths) {
        try {
          const file = await save?.(drawing, path, { frame, theme, scale });
          saved.push(`Saved ${file?.path}.`);
          preview.warnings.push(...unreportedWarnings(file?.warnings ?? [], preview));
        } catch (error) {
          return { isError: true, content: toContent([...saved, host.explain(error)], []) };
        }
      }
      const { findings, warnings } = abridgeFindings(preview);
      return shown(preview.png, [...findingLines(findings, preview.findings), ...saved], warnings);
    },
  );

  addTool(
    "lint",
    "Finds what would make a person redo an Excalidraw drawing, by real font widths: text that spills or collides, overlapping shapes, arrows through shapes or to nothing, dead ids, poor contrast. Each finding has the numbers that mend it.",
    IGNORE,
    async (given) => {
      const whole = await perform({ kind: "lint", ignore: resolveRules(given.ignore) }, [await drawingIn(given)]);
      const result = abridgeFindings(whole);
      return {
        content: toContent(findingLines(result.findings, whole.findings), result.warnings),
        structuredContent: { ...result },
      };
    },
  );

  addTool(
    "describe",
    "Tells in words what an Excalidraw drawing shows: its shapes and what they lie in, the arrows between them, and its loose text.",
    FRAME,
    async (given) => {
      const whole = await perform({ kind: "describe", frame: given.frame }, [await drawingIn(given)]);
      const result = abridgeDescription(whole);
      return { content: toContent([result.text], result.warnings), structuredContent: { ...result } };
    },
  );

  addTool(
    "diff",
    "Draws what changed from an old version of an Excalidraw drawing to this one, and counts the changes. Elements are matched by id.",
    { ...(drawingArguments(oldNames, "The old version", locator.description) as object), ...VIEW, ...HIDE_UNCHANGED },
    async (given) => {
      const { frame, elements, theme, size, hideUnchanged = false } = given;
      const versions = [await drawingIn(given, oldNames), await drawingIn(given)];
      const diff = await perform(
        { kind: "diff-preview", hideUnchanged, view: { frame, elements, theme, size } },
        versions,
      );
      const counts = `${diff.added} added, ${diff.removed} removed, ${diff.modified} modified, ${diff.unchanged} unchanged.`;
      return shown(diff.png, [counts], abridgeWarnings(diff.warnings));
    },
  );
  return server;
}
