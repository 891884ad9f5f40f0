// Seeded diagrams as a program writes them: shapes on a grid, and arrows with no points between random ones.
import { createRandom } from "./random.ts";

const NAMES = ["Web", "Auth", "Orders", "Cache", "Queue", "Search", "Billing", "Mail", "Store", "Jobs"];
const VERBS = ["reads", "calls", "SQL", "publishes", "sends to", "yes", "on error", "HTTPS"];
const KINDS = ["rectangle", "rectangle", "ellipse", "diamond"];

/** `count` shapes, and as many arrows times `density`. An arrow spans at most `reach` cells each way. */
export function arrowGrid(seed, style = {}) {
  const random = createRandom(seed);
  const { count = random.integer(9, 30), density = 1, reach = Infinity, labelled = 0.35, elbowed = 0.3 } = style;
  const {
    width = 160,
    height = 70,
    gapX = random.integer(140, 200),
    gapY = random.integer(80, 130),
    jitter = 0,
  } = style;
  const columns = Math.ceil(Math.sqrt(count));
  const shapes = Array.from({ length: count }, (_, at) => ({
    type: random.pick(KINDS),
    id: `s${at}`,
    x: (at % columns) * (width + gapX) + random.integer(-jitter, jitter),
    y: Math.floor(at / columns) * (height + gapY) + random.integer(-jitter, jitter),
    ...{ width, height, label: random.pick(NAMES), backgroundColor: "#a5d8ff" },
  }));
  const near = (cell) => random.integer(Math.max(0, cell - reach), Math.min(columns - 1, cell + reach));
  const arrows = new Map();
  while (arrows.size < count * density) {
    const from = random.integer(0, count - 1);
    const to = near(Math.floor(from / columns)) * columns + near(from % columns);
    if (to === from || to >= count) continue;
    const label = random.chance(labelled) ? random.pick(VERBS) : undefined;
    arrows.set(`${from} ${to}`, {
      type: "arrow",
      start: `s${from}`,
      end: `s${to}`,
      label,
      elbowed: random.chance(elbowed),
    });
  }
  return [...shapes, ...arrows.values()];
}
