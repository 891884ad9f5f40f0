/** Cuts a tool's result to what a model can take in. Some clients show it only the structured part, up to 25,000 tokens. */
import { Buffer } from "node:buffer";
import type { DescribeResult, LintResult } from "../../shared-render/index.ts";

/** More would crowd out what else a model has in mind. */
const MAX_FINDINGS = 30;
/** Of JSON. A description has all but `findings`, and so stays under 32 kB. */
const MAX_BYTES = { warnings: 4000, findings: 20_000, text: 10_000, heading: 500, graph: 15_000 };

function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value)) + 1;
}

/** As many of the first items as fit. */
function leading<Item>(items: readonly Item[], maxBytes: number): Item[] {
  let room = maxBytes;
  const end = items.findIndex((item) => {
    room -= bytesOf(item);
    return room < 0;
  });
  return items.slice(0, end < 0 ? undefined : end);
}

function shortened(text: string, maxBytes: number): string {
  if (bytesOf(text) <= maxBytes) return text;
  let kept = text.slice(0, maxBytes);
  while (bytesOf(kept) > maxBytes) kept = kept.slice(0, kept.length * 0.9);
  return `${kept.toWellFormed()}…`;
}

function leftOut(name: string, all: readonly unknown[], kept: readonly unknown[]): string[] {
  return kept.length < all.length ? [`${all.length - kept.length} of ${all.length} ${name} are left out.`] : [];
}

export function abridgeWarnings(all: readonly string[]): string[] {
  const warnings = leading(all, MAX_BYTES.warnings);
  return [...warnings, ...leftOut("warnings", all, warnings)];
}

export function abridgeFindings(whole: LintResult): LintResult {
  const findings = leading(whole.findings.slice(0, MAX_FINDINGS), MAX_BYTES.findings);
  return { findings, warnings: [...leftOut("findings", whole.findings, findings), ...abridgeWarnings(whole.warnings)] };
}

/** Edges come after all nodes, so that none names a node that is left out. */
export function abridgeDescription(whole: DescribeResult): DescribeResult {
  const text = shortened(whole.text, MAX_BYTES.text);
  const heading = whole.heading && shortened(whole.heading, MAX_BYTES.heading);
  const kept = new Set(leading([...whole.nodes, ...whole.edges, ...whole.texts], MAX_BYTES.graph));
  const nodes = whole.nodes.filter((node) => kept.has(node));
  const edges = whole.edges.filter((edge) => kept.has(edge));
  const texts = whole.texts.filter((loose) => kept.has(loose));
  const warnings = [
    ...(text === whole.text ? [] : ['The end of the outline is left out. Describe one "frame" at a time.']),
    ...leftOut('entries of "nodes"', whole.nodes, nodes),
    ...leftOut('entries of "edges"', whole.edges, edges),
    ...leftOut('entries of "texts"', whole.texts, texts),
    ...abridgeWarnings(whole.warnings),
  ];
  return { text, summary: whole.summary, heading, nodes, edges, texts, warnings };
}
