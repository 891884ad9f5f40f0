/** A canonical Huffman code (RFC 1951, 3.2.2). */
export interface HuffmanCode {
  /** By symbol. An unused one has 0. */
  lengths: Uint8Array;
  /** With their bits reversed, since deflate writes a code from its highest bit and all else from the lowest. */
  codes: Uint16Array;
}

const SYMBOL_BITS = 9;

/** The depth of each leaf in Huffman's tree. `weights` are in rising order, and so are the joined nodes as they are made. */
function depthsOf(weights: readonly number[]): number[] {
  const leaves = weights.length;
  const nodes = weights.slice();
  const parents: number[] = new Array(2 * leaves - 1).fill(0);
  for (let taken = 0, nextLeaf = 0, nextJoined = leaves, sum = 0; taken < parents.length - 1; taken++) {
    const isLeaf = nextLeaf < leaves && (nextJoined === nodes.length || nodes[nextLeaf] <= nodes[nextJoined]);
    const lightest = isLeaf ? nextLeaf++ : nextJoined++;
    parents[lightest] = nodes.length;
    if (taken % 2 === 0) sum = nodes[lightest];
    else nodes.push(sum + nodes[lightest]);
  }
  const depths = nodes.fill(0);
  for (let node = parents.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.slice(0, leaves);
}

function reverseBits(code: number, length: number): number {
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return reversed;
}

/** `counts` says how often each symbol occurs. */
export function huffmanCode(counts: Int32Array, maxLength: number): HuffmanCode {
  const used: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) {
    // Some decoders refuse a code of fewer than two symbols.
    if (counts[symbol] > 0 || symbol < 2) used.push((counts[symbol] << SYMBOL_BITS) | symbol);
  }
  // A typed array sorts without calling back.
  const sorted = new Int32Array(used).sort();
  let weights = used.map((_, index) => sorted[index] >> SYMBOL_BITS);
  let depths = depthsOf(weights);
  // The lightest leaf lies deepest. Weights that are nearer each other make a flatter tree.
  while (depths[0] > maxLength) {
    weights = weights.map((weight) => (weight >> 1) + 1);
    depths = depthsOf(weights);
  }
  const lengths = new Uint8Array(counts.length);
  const nextCodes = new Int32Array(maxLength + 1);
  depths.forEach((depth, index) => {
    lengths[sorted[index] % (1 << SYMBOL_BITS)] = depth;
    if (depth < maxLength) nextCodes[depth + 1]++;
  });
  for (let length = 1; length <= maxLength; length++)
    nextCodes[length] = (nextCodes[length - 1] + nextCodes[length]) << 1;
  const codes = new Uint16Array(counts.length);
  for (let symbol = 0; symbol < counts.length; symbol++) {
    const length = lengths[symbol];
    if (length > 0) codes[symbol] = reverseBits(nextCodes[length]++, length);
  }
  return { lengths, codes };
}
