import { quote, truncate } from "../errors.ts";
import type { Box } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import type { SceneElement } from "../read/scene.ts";

/** An error would make a person redo the drawing. A warning is for what looks odd, but that someone may have chosen. */
export type Severity = "error" | "warning";

export interface Part {
  element: SceneElement;
  /** What it is the label or the name of. */
  owner?: SceneElement | undefined;
}

export interface Fault {
  severity: Severity;
  /** Says what is wrong, with the numbers that mend it. */
  message: string;
  /** Ids. The element to change comes first. */
  elements: string[];
  box: Box;
  /** What collides, the likely culprit first. Faults with the same culprit are reported as one. */
  parts?: Part[];
  /** Replaces the culprit: a colour, say, or the place of a zone in the list. */
  cause?: string | Part;
  /** For a fault at one end of a line: the stretch that mending it would change. It explains nothing elsewhere. */
  scope?: Box | undefined;
}

const MAX_QUOTED = 30;

export function quoted(text: string): string {
  return quote(truncate(text.replace(/\s+/g, " ").trim(), MAX_QUOTED));
}

export function px(length: number): string {
  return `${Math.ceil(length - 1e-6)} px`;
}

export function at([x, y]: Point): string {
  return `(${Math.round(x)}, ${Math.round(y)})`;
}
