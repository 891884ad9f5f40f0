import { once } from "node:events";
import { statSync } from "node:fs";
import { dirname, extname } from "node:path";
import {
  completeDocument,
  createRenderer,
  DIFF_FORMATS,
  type Limits,
  openDocument,
  resolveOptions,
  type SceneDocument,
} from "../../../shared-render/index.ts";
import type { ToolHost } from "../../../worker/mcp/host.ts";
import { inspect } from "../../../worker/render/inspect.ts";
import { Vaults } from "../../files/vault.ts";
import { nodeHost, packageVersion } from "../../host.ts";
import { Folders } from "../../mcp/folders.ts";
import type { Command, Invocation } from "../command.ts";
import { causeOf, concerning, UsageError } from "../failure.ts";
import { READING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { writeOutput } from "../output.ts";
import type { Reporter } from "../terminal.ts";

interface Drawing {
  document: SceneDocument;
  /** What it was read from, which saving it must not overwrite. */
  inputs: Inputs;
}

function hostOf(folders: Folders, limits: Limits): ToolHost<Drawing> {
  const renderer = createRenderer(nodeHost, limits);
  return {
    version: packageVersion(),
    locator: { name: "path", description: `A drawing's file, within ${folders.roots.join(" or ") || "no folder"}` },
    open: async (bytes) => ({ document: await openDocument(bytes, limits), inputs: new Inputs({ limits, fonts: {} }) }),
    locate: (given) =>
      concerning(given, async () => {
        const { path, root } = folders.confine(given);
        const inputs = new Inputs({ limits, fonts: {} });
        const vaults = new Vaults((linked) => inputs.read(folders.confine(linked).path));
        return { document: await openDocument(await inputs.read(path), limits, vaults.placeOf(path, root)), inputs };
      }),
    perform: async (work, drawings) => {
      const documents = drawings.map(({ document }) => document);
      return inspect(renderer, documents, work);
    },
    save: async ({ document, inputs }, given, options) => {
      const { path, body, warnings } = await concerning(`Cannot save ${given}`, async () => {
        const { path } = folders.confine(given);
        const format = DIFF_FORMATS.find((each) => extname(path).toLowerCase() === `.${each}`);
        if (!format) throw new Error("Its name must end in .svg, .png, .pdf or .excalidraw.");
        const result = await (format === "excalidraw"
          ? completeDocument(renderer, document)
          : renderer.render(document, resolveOptions({ ...options, format })));
        return { ...result, path };
      });
      await writeOutput(path, body, inputs);
      return { path, warnings };
    },
    explain: (error) => causeOf(error).replace(" with -o.", "."),
  };
}

async function mcp({ operands, limits }: Invocation, reporter: Reporter): Promise<void> {
  for (const folder of operands) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder} is not a folder.`);
  }
  // Desktop programs start their servers in the root folder, and nobody means to open that.
  const here = dirname(process.cwd()) === process.cwd() ? [] : [process.cwd()];
  const host = hostOf(new Folders(operands.length > 0 ? operands : here), limits);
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
  flags: { limit: READING_FLAGS.limit },
  needsNoOperands: true,
  run: mcp,
};
