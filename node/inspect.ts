/** The library's functions for programs that draw. */
import {
  type CompleteResult,
  completeDocument,
  createRenderer,
  type DescribeResult,
  describeDocument,
  type LintResult,
  lintDocument,
  type RuleName,
} from "../shared-render/index.ts";
import { nodeHost } from "./host.ts";
import { type Input, openInput, type ReadOptions, resolveLimits } from "./read-options.ts";

export interface LintOptions extends ReadOptions {
  /** Rules to switch off. */
  ignore?: readonly RuleName[];
}

export interface DescribeOptions extends ReadOptions {
  /** Tell only of the frame with this name or id. */
  frame?: string;
}

/**
 * Finds what would make a person redo a drawing, such as text that spills out of its shape.
 *
 * @example
 * const { findings } = await lint(bytes, { ignore: ["small-text"] });
 * for (const { severity, message } of findings) console.log(severity, message);
 */
export async function lint(input: Input, options?: LintOptions | null): Promise<LintResult> {
  const limits = resolveLimits(options?.limits);
  const document = await openInput(input, limits, options);
  return lintDocument(createRenderer(nodeHost, limits), document, options?.ignore);
}

/**
 * Tells in words what a drawing shows: its shapes, what joins them, and its loose text.
 *
 * @example
 * const { text, summary, nodes, edges } = await describe(bytes);
 */
export async function describe(input: Input, options?: DescribeOptions | null): Promise<DescribeResult> {
  const limits = resolveLimits(options?.limits);
  const document = await openInput(input, limits, options);
  return describeDocument(createRenderer(nodeHost, limits), document, options?.frame);
}

/**
 * Writes shorthand out in full: an `.excalidraw` file that the editor opens with its labels and arrows bound.
 *
 * @example await writeFile("flow.excalidraw", (await complete(elements)).body);
 */
export async function complete(input: Input, options?: ReadOptions | null): Promise<CompleteResult> {
  const limits = resolveLimits(options?.limits);
  return completeDocument(createRenderer(nodeHost, limits), await openInput(input, limits, options));
}
