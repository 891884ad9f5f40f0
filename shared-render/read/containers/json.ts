import { RenderError } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import { checkNesting, checkSource } from "./json-bounds.ts";
import { findJsonFault } from "./json-fault.ts";

/** Parsing a shorter text cannot exhaust memory, so it needs no look beforehand. */
const LONGEST_UNCHECKED_SOURCE = 1_000_000;

/** Counts from 1. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] !== "\n" && (text[at] !== "\r" || text[at + 1] === "\n")) continue;
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

/** Parses JSON within the limits. `linesBefore` tells how far down its file the text begins. */
export function parseJson(text: string, limits: Limits, linesBefore: () => number = () => 0): unknown {
  const isLong = text.length > LONGEST_UNCHECKED_SOURCE;
  if (isLong) checkSource(text, limits);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    const { offset, problem } = findJsonFault(text);
    const { line, column } = positionIn(text, offset);
    const message = `The JSON is not valid at line ${linesBefore() + line}, column ${column}: ${problem}.`;
    throw new RenderError("bad-input", message, { cause });
  }
  if (!isLong) checkNesting(value);
  return value;
}
