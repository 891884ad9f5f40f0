import { graphemesOf } from "./font-fallback.ts";

interface Room {
  maxWidth: number;
  measure(text: string): number;
  ellipsis: string;
  /** This many characters stay, even if they do not fit. */
  minKept: number;
}

/** The text if it fits on a line, and else as much of its start as fits before the ellipsis. */
export function shortenToWidth(text: string, { maxWidth, measure, ellipsis, minKept }: Room): string {
  if (measure(text) <= maxWidth) return text;
  const graphemes = graphemesOf(text);
  const cutAt = (count: number): string => graphemes.slice(0, count).join("") + ellipsis;
  let fitting = minKept;
  for (let tooMany = graphemes.length; fitting + 1 < tooMany; ) {
    const count = (fitting + tooMany) >> 1;
    if (measure(cutAt(count)) <= maxWidth) fitting = count;
    else tooMany = count;
  }
  return cutAt(fitting);
}
