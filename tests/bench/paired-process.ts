// Usage: node paired-process.ts PLAN, as JSON. Two libraries take turns in one process, so that both meet the same machine.
import { readFileSync } from "node:fs";

const { libraries, format, seen, unseen, rounds } = JSON.parse(process.argv[2]);
const renders = await Promise.all(libraries.map(async (library) => (await import(library)).render));

/** `first` is the library that goes first. The other finds the file in the processor's cache, and pays for more garbage. */
async function timeBoth(path, first) {
  const bytes = readFileSync(path);
  const results = [];
  for (const side of [first, 1 - first]) {
    const started = performance.now();
    const { body } = await renders[side](bytes, { format });
    results[side] = { ms: performance.now() - started, size: body.length };
  }
  return results;
}

for (let round = 0; round < rounds; round++) for (const path of seen) await timeBoth(path, round % 2);
const results = [];
for (const [index, path] of unseen.entries()) results.push([path, await timeBoth(path, index % 2)]);
console.log(JSON.stringify(results));
