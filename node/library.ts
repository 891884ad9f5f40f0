/** What `import ... from "excaledge"` gives. Every name here is a promise to later releases. */

export type { CompleteResult, DescribeResult, Finding, LintResult, RuleName } from "../shared-render/index.ts";
export {
  type DiffResult,
  type Format,
  type ImageLoader,
  type Info,
  RenderError,
  type RenderErrorCode,
  type RenderResult,
} from "../shared-render/index.ts";
export { signUrl } from "../worker/signing.ts";
export { complete, type DescribeOptions, describe, type LintOptions, lint } from "./inspect.ts";
export { type DiffOptions, diff, info, type RenderOptions, render } from "./operations.ts";
export { DEFAULT_LIMITS, type Input, type Limits, type ReadOptions } from "./read-options.ts";
