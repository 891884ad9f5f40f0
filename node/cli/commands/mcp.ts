import { once } from "node:events";
import { statSync } from "node:fs";
import { dirname, extname } from "node:path";
import {
  afterLint,
  completeDocument,
  createRenderer,
  DIFF_FORMATS,
  openDocument,
  resolveOptions,
  type SceneDocument,
} from "../../../shared-render/index.ts";
import type { ToolHost } from "../../../worker/mcp/host.ts";
import { inspect } from "../../../worker/render/inspect.ts";
import { SparedError, saveFile } from "../../files/save.ts";
import { Vaults } from "../../files/vault.ts";
import { nodeHost, packageVersion } from "../../host.ts";
import { Folders } from "../../mcp/folders.ts";
import type { Command, Invocation } from "../command.ts";
import { causeOf, concerning, UsageError } from "../failure.ts";
import { READING_FLAGS, WRITING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import type { Reporter } from "../terminal.ts";

interface Drawing {
  document: SceneDocument;
  /** What it was read from, which saving it must not overwrite. */
  inputs: Inputs;
}

/** Only the person who starts the server can give `--force`. */
function remedyFor(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  if (!(cause instanceof SparedError)) return "";
  return ` Name another file${cause.yieldsToForce ? ", or ask the user to start the server with --force" : ""}.`;
}

function hostOf(folders: Folders, { limits, flags }: Invocation): ToolHost<Drawing> {
  const renderer = createRenderer(nodeHost, limits);
  return {
    version: packageVersion(),
    locator: { name: "path", description: `A drawing's file, within ${folders}` },
    open: async (bytes) => ({ document: await openDocument(bytes, limits), inputs: new Inputs({ limits, fonts: {} }) }),
    locate: (given) =>
      concerning(given, async () => {
        const { path, root } = folders.confine(given);
        const inputs = new Inputs({ limits, fonts: {} });
        const vaults = new Vaults((linked) => inputs.read(linked));
        return { document: await openDocument(await inputs.read(path), limits, vaults.placeOf(path, root)), inputs };
      }),
    perform: async (work, drawings) => {
      const documents = drawings.map(({ document }) => document);
      return inspect(renderer, documents, work);
    },
    save: ({ document, inputs }, given, options) =>
      concerning(`Cannot save ${given}`, async () => {
        const { path, root } = folders.confine(given);
        const format = DIFF_FORMATS.find((each) => extname(path).toLowerCase() === `.${each}`);
        if (!format) throw new Error("Its name must end in .svg, .png, .pdf or .excalidraw.");
        const { body, warnings } = await (format === "excalidraw"
          ? completeDocument(afterLint(renderer), document)
          : afterLint(renderer).render(document, resolveOptions({ ...options, format })));
        const file = { path, body, root, force: flags.has("force") };
        await saveFile({ ...file, isInput: (old) => inputs.includes(old), sources: async () => [document] });
        return { path, warnings };
      }),
    explain: (error) => causeOf(error) + remedyFor(error),
  };
}

async function mcp(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { operands, limits } = invocation;
  for (const folder of operands) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder} is not a folder.`);
  }
  // Desktop programs start their servers in the root folder, and nobody means to open that.
  const here = dirname(process.cwd()) === process.cwd() ? [] : [process.cwd()];
  const host = hostOf(new Folders(operands.length > 0 ? operands : here), invocation);
  const { StdioServerTransport, serveStdio } = await import("@modelcontextprotocol/server/stdio");
  const { createMcpServer } = await import("../../../worker/mcp/tools.ts");
  const transport = new StdioServerTransport(process.stdin, process.stdout, { maxBufferSize: limits.inputBytes });
  serveStdio(() => createMcpServer(host), { transport, onerror: (error) => reporter.error(error.message) });
  await once(process.stdin, "end");
}

export const command: Command = {
  head: `Serves the tools render, lint, describe and diff to a coding agent, by MCP over standard input and output.

Usage:
  excaledge mcp [folders...]

It reads and writes only within the folders, or else within the working folder.`,
  examples: `  excaledge mcp
  excaledge mcp docs/diagrams ~/vault`,
  flags: { force: WRITING_FLAGS.force, limit: READING_FLAGS.limit },
  needsNoOperands: true,
  run: mcp,
};
