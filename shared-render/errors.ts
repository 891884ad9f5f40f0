export type RenderErrorCode =
  /** An option has a value it does not take. */
  | "bad-option"
  /** The bytes are damaged: bad JSON, a truncated payload, an unknown text encoding. */
  | "bad-input"
  /** The bytes are sound, but hold no drawing. */
  | "not-a-scene"
  | "unknown-frame"
  /** More bytes than `Limits.inputBytes`, before or after decompression. */
  | "input-too-large"
  /** The drawing needs more work or memory than another limit allows. */
  | "limit-exceeded";

/** The only error that an input or an option can cause. Its message names the cause and is safe to show. */
export class RenderError extends Error {
  override readonly name = "RenderError";
  readonly code: RenderErrorCode;

  constructor(code: RenderErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

const MAX_QUOTE_LENGTH = 60;

/** A user's value as it appears in a message: quoted, on one line and short. */
export function quote(value: unknown): string {
  const text = typeof value === "object" && value !== null ? `[${typeof value}]` : String(value);
  return JSON.stringify(text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}...` : text);
}

/** The start of a text that is too long to show, with an ellipsis. */
export function truncate(text: string, maxLength: number): string {
  return text.length > maxLength ? `${text.slice(0, maxLength).toWellFormed()}…` : text;
}
