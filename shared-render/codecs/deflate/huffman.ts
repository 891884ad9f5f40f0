/** A canonical Huffman code (RFC 1951, 3.2.2). */
export interface HuffmanCode {
  /** By symbol. An unused one has 0. */
  lengths: Uint8Array;
  /** With their bits reversed, since deflate writes a code from its highest bit and all else from the lowest. */
  codes: Uint16Array;
}

const SYMBOL_BITS = 9;

/** The depth of each leaf in Huffman's tree. `weights` are in rising order, and so are the joined nodes as they are made. */
function depthsOf(weights: readonly number[]): Uint8Array {
  const leaves = weights.length;
  const nodes = [...weights];
  const parents = new Uint16Array(2 * leaves - 1);
  let nextLeaf = 0;
  let nextJoined = leaves;
  const takeLightest = (): number => {
    const isLeaf = nextLeaf < leaves && (nextJoined === nodes.length || nodes[nextLeaf] <= nodes[nextJoined]);
    const node = isLeaf ? nextLeaf++ : nextJoined++;
    parents[node] = nodes.length;
    return nodes[node];
  };
  while (nodes.length < parents.length) nodes.push(takeLightest() + takeLightest());
  const depths = new Uint8Array(parents.length);
  for (let node = parents.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.subarray(0, leaves);
}

function reverseBits(code: number, length: number): number {
  let reversed = 0;
  for (let bit = 0; bit < length; bit++) reversed = (reversed << 1) | ((code >> bit) & 1);
  return reversed;
}

/** `counts` says how often each symbol occurs. */
export function huffmanCode(counts: Int32Array, maxLength: number): HuffmanCode {
  // Some decoders refuse a code of fewer than two symbols.
  const used: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0 || symbol < 2) used.push((counts[symbol] << SYMBOL_BITS) | symbol);
  }
  // A typed array sorts without calling back.
  const symbols = Array.from(Int32Array.from(used).sort(), (entry) => entry & ((1 << SYMBOL_BITS) - 1));
  let weights = symbols.map((symbol) => counts[symbol]);
  let depths = depthsOf(weights);
  // Weights that are nearer each other make a flatter tree.
  while (depths.some((depth) => depth > maxLength)) {
    weights = weights.map((weight) => (weight >> 1) + 1);
    depths = depthsOf(weights);
  }
  const lengths = new Uint8Array(counts.length);
  const nextCodes = new Int32Array(maxLength + 2);
  symbols.forEach((symbol, index) => {
    lengths[symbol] = depths[index];
    nextCodes[depths[index] + 1]++;
  });
  for (let length = 1; length <= maxLength; length++)
    nextCodes[length] = (nextCodes[length - 1] + nextCodes[length]) << 1;
  const codes = new Uint16Array(counts.length);
  lengths.forEach((length, symbol) => {
    if (length > 0) codes[symbol] = reverseBits(nextCodes[length]++, length);
  });
  return { lengths, codes };
}
