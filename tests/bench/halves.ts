// A cache miss is always a new drawing, so a renderer is warmed on one half of the scenes and timed once on the other.
import { gzipSync } from "node:zlib";

/** Both ways round. Every second scene goes to each half, so that scenes with like names fall on both sides. */
export function halvesOf(paths) {
  const [even, odd] = [0, 1].map((side) => paths.filter((_, index) => index % 2 === side));
  return [
    { seen: odd, unseen: even },
    { seen: even, unseen: odd },
  ];
}

/** `render` takes a path, and gives `{ bytes, ms }`. */
export async function warmThenTime({ seen, unseen, rounds }, render) {
  for (let round = 0; round < rounds; round++) for (const path of seen) await render(path);
  const outputs = [];
  for (const path of unseen) outputs.push({ path, ...(await render(path)) });
  return outputs.map(({ path, bytes, ms }) => ({ path, ms, size: bytes.length, gzipped: gzipSync(bytes).length }));
}
