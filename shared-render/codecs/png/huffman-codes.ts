/** The prefix codes of deflate (RFC 1951, section 3.2.2). */

/** A sort key holds a count above a symbol of this many bits. */
const SYMBOL_BITS = 9;

export interface HuffmanCode {
  /** By symbol; 0 for one that is not used. */
  lengths: Uint8Array;
  /** By symbol, with the first bit lowest, as they are written. */
  bits: Uint16Array;
}

/** The depth of each leaf in the Huffman tree of rising weights. Joined nodes rise too, so two queues do for a heap. */
function depthsOf(leafWeights: Uint32Array): Uint32Array {
  const leaves = leafWeights.length;
  const weights = new Uint32Array(2 * leaves - 1);
  const parents = new Uint32Array(weights.length);
  weights.set(leafWeights);
  for (let node = leaves, leaf = 0, joined = leaves; node < weights.length; node++) {
    for (let side = 0; side < 2; side++) {
      const lightest = leaf < leaves && (joined === node || weights[leaf] <= weights[joined]) ? leaf++ : joined++;
      weights[node] += weights[lightest];
      parents[lightest] = node;
    }
  }
  const depths = new Uint32Array(weights.length);
  for (let node = weights.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, leaves);
}

function lengthsOf(counts: Uint32Array, maxLength: number): Uint8Array {
  const keys: number[] = [];
  // A complete code needs two symbols, so the first two always get one.
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0 || symbol < 2) keys.push((counts[symbol] << SYMBOL_BITS) | symbol);
  }
  const rising = Uint32Array.from(keys).sort();
  // Raising the rarest weights flattens the tree, until it is shallow enough.
  for (let least = 1; ; least *= 2) {
    const depths = depthsOf(rising.map((key) => Math.max(key >>> SYMBOL_BITS, least)));
    if (depths.some((depth) => depth > maxLength)) continue;
    const lengths = new Uint8Array(counts.length);
    for (let leaf = 0; leaf < rising.length; leaf++) lengths[rising[leaf] & ((1 << SYMBOL_BITS) - 1)] = depths[leaf];
    return lengths;
  }
}

/** The shortest code for symbols that occur this often, or nearly so where that would pass `maxLength`. */
export function huffmanCode(counts: Uint32Array, maxLength: number): HuffmanCode {
  const lengths = lengthsOf(counts, maxLength);
  const bits = new Uint16Array(lengths.length);
  for (let length = 1, code = 0; length <= maxLength; length++, code <<= 1) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1), code++) {
      for (let bit = 0; bit < length; bit++) bits[symbol] = (bits[symbol] << 1) | ((code >> bit) & 1);
    }
  }
  return { lengths, bits };
}
