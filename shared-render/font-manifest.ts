/** One TrueType file, zlib-compressed, named by its content hash. */
export interface ShardEntry {
  file: string;
  /** The code points it holds, as written by `encodeCoverage`. */
  coverage: string;
}

/** Written by the font build. */
export interface FontManifest {
  /** Changes whenever any shard does. */
  version: string;
  /** Shards by typeface name, in order of preference. */
  typefaces: Record<string, ShardEntry[]>;
}

const RADIX = 36;

/** Writes ascending code points as alternating lengths of gaps and runs. */
export function encodeCoverage(codePoints: readonly number[]): string {
  const lengths: number[] = [];
  let next = 0;
  for (const codePoint of codePoints) {
    if (codePoint === next && lengths.length > 0) lengths[lengths.length - 1]++;
    else lengths.push(codePoint - next, 1);
    next = codePoint + 1;
  }
  return lengths.map((length) => length.toString(RADIX)).join(" ");
}

/** The ascending code points at which coverage starts and stops. */
export function decodeCoverage(coverage: string): number[] {
  let edge = 0;
  return coverage.split(" ").map((length) => {
    edge += Number.parseInt(length, RADIX);
    return edge;
  });
}

export function isCovered(edges: readonly number[], codePoint: number): boolean {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= codePoint) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}
