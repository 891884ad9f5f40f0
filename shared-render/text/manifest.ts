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

export function* decodeCoverage(coverage: string): Generator<number> {
  const lengths = coverage.split(" ").map((length) => Number.parseInt(length, RADIX));
  let next = 0;
  for (let i = 0; i + 1 < lengths.length; i += 2) {
    next += lengths[i];
    for (let run = lengths[i + 1]; run > 0; run--) yield next++;
  }
}
