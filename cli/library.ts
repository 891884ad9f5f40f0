/** What `import ... from "excaledge"` gives. Every name here is a promise to later releases. */
export { type Format, RenderError, type RenderErrorCode, type RenderResult } from "../shared-render/index.ts";
export { signUrl } from "../worker/signing.ts";
export { type DiffOptions, type DiffResult, diff, type Info, info, type RenderOptions, render } from "./operations.ts";
export { DEFAULT_LIMITS, type ImageLoader, type Input, type Limits, type ReadOptions } from "./reading.ts";
