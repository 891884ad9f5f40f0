// Usage: node unseen-process.js PLAN, as JSON. Renders with the built library, and prints the times of the unseen half.
import { readFileSync } from "node:fs";
import { warmThenTime } from "./halves.ts";

const { library, format, ...plan } = JSON.parse(process.argv[2]);
const { render } = await import(library);

const results = await warmThenTime(plan, async (path) => {
  const bytes = readFileSync(path);
  const started = performance.now();
  const { body } = await render(bytes, { format });
  return { bytes: body, ms: performance.now() - started };
});
console.log(JSON.stringify(results));
