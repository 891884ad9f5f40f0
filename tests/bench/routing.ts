// The time to an SVG of 1,000 labelled shapes and 1,000 arrows with no points.
import { arrowGrid } from "../support/arrow-grids.ts";
import { renderScene } from "../support/render.ts";
import { median } from "../support/statistics.ts";

/** How many cells an arrow may span each way. */
const REACHES = { "up to 3 shapes away": 3, "to anywhere": Infinity };

export async function routing({ rounds }) {
  const measures = [];
  for (const [name, reach] of Object.entries(REACHES)) {
    const input = arrowGrid(1, { count: 1000, reach });
    const { warnings } = await renderScene(input, { format: "svg" });
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const started = performance.now();
      await renderScene(input, { format: "svg" });
      times.push(performance.now() - started);
    }
    const outcome = warnings.length > 0 ? "past the allowance" : "all routed";
    measures.push({ measure: `1,000 arrows ${name} (${outcome}), ms`, value: median(times), atMost: 1000 });
  }
  return measures;
}
