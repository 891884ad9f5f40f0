// How time and memory grow when a scene has ten times the elements, points, text or images.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const KINDS = ["elements", "points", "text", "images"];

function measure(kind, format, factor) {
  const script = join(import.meta.dirname, "growth-process.ts");
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", script, kind, format, factor], { encoding: "utf8" }),
  );
}

export function growth() {
  return KINDS.flatMap((kind) => {
    const pairs = ["svg", "png", "pdf"].map((format) => [measure(kind, format, "1"), measure(kind, format, "10")]);
    const worst = (key) => Math.max(...pairs.map(([small, large]) => large[key] / small[key]));
    return [
      { measure: `10x ${kind}, time in the worst format`, value: worst("ms"), atMost: 12 },
      { measure: `10x ${kind}, memory in the worst format`, value: worst("bytes"), atMost: 12 },
    ];
  });
}
