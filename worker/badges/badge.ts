import type { Color } from "../../shared-render/index.ts";
import type { StyleName } from "./styles.ts";

/** What a badge says and how it looks. Either text may be empty, and its half is then left out. */
export interface Badge {
  label: string;
  message: string;
  color: Color;
  /** Default: the paper's. */
  labelColor?: Color;
  style: StyleName;
  /** For screen readers, where it should say more than the two texts. */
  title?: string;
}

export function titleOf({ label, message, title }: Badge): string {
  return title ?? [label, message].filter(Boolean).join(": ");
}
