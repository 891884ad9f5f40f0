import { RenderError } from "../errors.ts";
import type { Limits } from "../limits.ts";
import { checkNesting, checkSource } from "./json-bounds.ts";
import { findJsonFault } from "./json-fault.ts";
import { repairJson } from "./json-repair.ts";

/** Parsing a shorter text cannot exhaust memory, so it needs no look beforehand. */
const MAX_UNCHECKED_LENGTH = 1_000_000;

export function startsAsJson(text: string): boolean {
  return /^\s*(?:[{["]|\/[/*])/.test(text);
}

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

function parseStrictly(text: string, limits: Limits): unknown {
  const isLong = text.length > MAX_UNCHECKED_LENGTH;
  if (isLong) checkSource(text, limits);
  const value: unknown = JSON.parse(text);
  if (!isLong) checkNesting(value);
  return value;
}

function located(text: string, linesBefore: number): RenderError {
  const { offset, problem } = findJsonFault(text);
  const { line, column } = positionIn(text, offset);
  return new RenderError(
    "bad-input",
    `The JSON is not valid at line ${linesBefore + line}, column ${column}: ${problem}.`,
  );
}

export interface ParsedJson {
  value: unknown;
  /** Says what had to be repaired, if anything. */
  warning?: string;
}

/** Parses JSON within the limits. `linesBefore` tells how far down its file the text begins. */
export function parseJson(text: string, limits: Limits, linesBefore: () => number = () => 0): ParsedJson {
  try {
    return { value: parseStrictly(text, limits) };
  } catch (error) {
    if (error instanceof RenderError) throw error;
  }
  const repair = repairJson(text);
  try {
    const warning = `The JSON holds ${[...repair.faults].join(", and ")}, which were ignored. Excalidraw will not open it.`;
    return { value: parseStrictly(repair.text, limits), warning };
  } catch (error) {
    throw error instanceof RenderError ? error : located(repair.text, linesBefore());
  }
}
