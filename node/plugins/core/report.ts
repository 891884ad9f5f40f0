import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { percentDecode } from "../../../shared-render/index.ts";

export interface Mention {
  /** The file that holds the link, if the host knows it. */
  page: string | undefined;
  /** As the host counts, which may be without front matter or with other files included. */
  line: number | undefined;
  /** The link's source text, by which its true line is found. */
  source: string | undefined;
  url: string;
}

function lineInPage({ page, line, source }: Mention): number | undefined {
  if (!page || !source) return line;
  try {
    const text = readFileSync(page, "utf8").replace(/\r\n?/g, "\n");
    const lines = text.split("\n");
    // Hosts mostly count too few lines, and an earlier match may be an example in a code block.
    const skipped = lines.slice(0, (line ?? 1) - 1).join("\n").length;
    const at = text.includes(source, skipped) ? text.indexOf(source, skipped) : text.indexOf(source);
    return at < 0 ? line : text.slice(0, at).split("\n").length;
  } catch {
    // A page need not be on disk.
    return line;
  }
}

/** Such as `docs/guide.md:12: ./flow.excalidraw: The cause.` */
export function describeProblem(mention: Mention, cause: string): string {
  const line = lineInPage(mention);
  const page = mention.page ? relative(process.cwd(), mention.page) : "Markdown";
  return `${page}${line ? `:${line}` : ""}: ${percentDecode(mention.url)}: ${cause}`;
}

/** Printed, because Astro, Docusaurus and markdown-it show no warnings of their plugins. */
export function printWarnings(mention: Mention, warnings: readonly string[]): void {
  for (const warning of new Set(warnings)) console.warn(`[excaledge] ${describeProblem(mention, warning)}`);
}
