// Plants one fault of a known kind in a drawing from the editor. Each works on the JSON alone, and knows nothing of
// how the rules judge. It gives the id that the finding must name, or nothing if the drawing has no place for it.
const SHAPES = ["rectangle", "ellipse", "diamond"];
const WORDS = "payment gateway retries every failed request until the queue is drained".split(" ");

const middleOf = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
const shows = (element) => element.opacity !== 0 && element.strokeColor !== "transparent";

/** What the planters choose from. */
export function partsOf(scene) {
  const all = scene.elements.filter((element) => !element.isDeleted);
  const byId = new Map(all.map((element) => [element.id, element]));
  const texts = all.filter((element) => element.type === "text" && element.text.trim().length > 2 && shows(element));
  const shapes = all.filter((element) => SHAPES.includes(element.type) && shows(element));
  const holds = (shape, { x, y, width, height }) =>
    shape.x <= x && shape.y <= y && x + width <= shape.x + shape.width && y + height <= shape.y + shape.height;
  // A box is a shape with one text in it, bound or not, and no other shape.
  const boxes = shapes.flatMap((shape) => {
    const inside = texts.filter((text) => text.containerId === shape.id || holds(shape, text));
    const isPlain = inside.length === 1 && !shapes.some((other) => other !== shape && holds(shape, other));
    return isPlain ? { shape, text: inside[0] } : [];
  });
  const arrows = all.filter((element) => element.type === "arrow" && shows(element) && !element.angle);
  const bound = arrows.filter(({ endBinding }) => SHAPES.includes(byId.get(endBinding?.elementId)?.type));
  const [xs, ys] = [0, 1].map((axis) => all.map((element) => middleOf(element)[axis]));
  const size = all.reduce((most, { width, height }) => Math.max(most, width, height), 0);
  const span = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys)) + size;
  const loose = texts.filter(({ containerId }) => !containerId);
  const upright = texts.filter(({ containerId }) => byId.get(containerId)?.type !== "arrow");
  return { scene, all, byId, shapes, boxes, arrows, bound, loose, upright, span, below: Math.max(...ys) + size };
}

function add({ scene }, fields) {
  scene.elements.push({ id: "planted", seed: 1, strokeColor: "#1e1e1e", ...fields });
  return "planted";
}

/** Puts the middle of the first element at a point. The others keep their place beside it. */
function moveTo([x, y], ...elements) {
  const [fromX, fromY] = middleOf(elements[0]);
  for (const element of elements) {
    Object.assign(element, { x: element.x + x - fromX, y: element.y + y - fromY, groupIds: [], frameId: null });
  }
}

function lineThrough(element, reach, random) {
  const [x, y] = middleOf(element);
  const turn = random.between(0.3, Math.PI - 0.3);
  const [dx, dy] = [reach * Math.cos(turn), reach * Math.sin(turn)];
  return {
    x: x - dx,
    y: y - dy,
    points: [
      [0, 0],
      [2 * dx, 2 * dy],
    ],
  };
}

function putHead(arrow, [x, y]) {
  arrow.points[arrow.points.length - 1] = [x - arrow.x, y - arrow.y];
  arrow.elbowed = false;
}

/** Chooses one of a kind of part, and plants the fault there. */
const among = (kind, plant) => (parts, random) =>
  parts[kind].length > 0 ? plant(random.pick(parts[kind]), parts, random) : undefined;

export const PLANTERS = {
  "text-overflow": among("boxes", ({ shape, text }, _, random) => {
    const length = (random.between(1.4, 2.5) * shape.width) / (0.5 * text.fontSize);
    text.text = "";
    while (text.text.length < length) text.text += `${random.pick(WORDS)} `;
    return text.id;
  }),
  "word-broken": among("upright", (text, _, random) => {
    const word = random.pick(["authorization", "PostgreSQL", "retry_policy"]);
    const at = random.integer(2, word.length - 1);
    return Object.assign(text, { originalText: word, text: `${word.slice(0, at)}\n${word.slice(at)}` }).id;
  }),
  "text-overlap": among("loose", (text, { scene, upright }, random) => {
    const other = random.pick(upright.filter((each) => each.text !== text.text));
    if (!other) return undefined;
    const [x, y] = middleOf(other);
    moveTo([x + random.between(-0.2, 0.2) * other.width, y + random.between(-0.2, 0.2) * other.fontSize], text);
    // On top, or else it might only be hidden.
    scene.elements = [...scene.elements.filter((each) => each !== text), Object.assign(text, { index: null })];
    return text.id;
  }),
  "text-crossed": among("upright", (text, parts, random) =>
    add(parts, { type: random.pick(["line", "arrow"]), ...lineThrough(text, text.height + 60, random) }),
  ),
  "text-hidden": among("upright", ({ x, y, width, height, angle }, parts) =>
    add(parts, { type: "rectangle", x, y, width, height, angle, backgroundColor: "#a5d8ff" }),
  ),
  "shape-overlap": among("boxes", ({ shape, text }, { boxes }, random) => {
    const other = random.pick(boxes.filter((box) => box.text !== text))?.shape;
    if (!other) return undefined;
    // The shape's middle goes near the other's edge, so that a good part of it is inside and a good part outside.
    const [x, y] = middleOf(other);
    const across = other.width / 2 + random.between(0, 0.25) * shape.width;
    moveTo([x + random.pick([-1, 1]) * across, y + random.between(-0.2, 0.2) * other.height], shape, text);
    return shape.id;
  }),
  "arrow-through-shape": among("boxes", ({ shape }, parts, random) =>
    add(parts, { type: "arrow", ...lineThrough(shape, Math.hypot(shape.width, shape.height) / 2 + 50, random) }),
  ),
  "arrow-detached": among("bound", (arrow, { byId }, random) => {
    const target = byId.get(arrow.endBinding.elementId);
    putHead(arrow, [middleOf(target)[0], target.y + target.height + random.between(70, 300)]);
    return arrow.id;
  }),
  "arrow-loose": among("bound", (arrow, { below }, random) => {
    Object.assign(arrow, { endBinding: null, endArrowhead: "arrow" });
    putHead(arrow, [arrow.x, below + random.between(60, 200)]);
    return arrow.id;
  }),
  "dead-reference": among("bound", (arrow) => {
    arrow.endBinding.elementId = "nothing";
    return arrow.id;
  }),
  "duplicate-id": among("shapes", (shape, { all }, random) => {
    const other = random.pick(all.filter((each) => each !== shape));
    return other && Object.assign(other, { id: shape.id }).id;
  }),
  "unusable-element": among("shapes", (shape) => Object.assign(shape, { type: "box" }).id),
  "low-contrast": among("boxes", ({ shape, text }, _, random) => {
    const [backgroundColor, strokeColor] = random.pick([
      ["#1971c2", "#2f6fb0"],
      ["#ffec99", "#ffffff"],
      ["#343a40", "#1e1e1e"],
    ]);
    Object.assign(shape, { backgroundColor, fillStyle: "solid", opacity: 100 });
    return Object.assign(text, { strokeColor }).id;
  }),
  "small-text": among("upright", (text, _, random) => Object.assign(text, { fontSize: random.between(2, 5) }).id),
  "stray-element": among("shapes", (shape, { all, span }, random) => {
    if (all.length < 4) return undefined;
    const [turn, reach] = [random.between(0, 2 * Math.PI), random.between(3, 6) * Math.max(span, 500)];
    const labels = all.filter(({ containerId }) => containerId === shape.id);
    moveTo([shape.x + reach * Math.cos(turn), shape.y + reach * Math.sin(turn)], shape, ...labels);
    return shape.id;
  }),
  "editor-drops": among("boxes", ({ shape, text }) => {
    text.isDeleted = true;
    return Object.assign(shape, { label: { text: text.text }, boundElements: [] }).id;
  }),
  "editor-refuses": ({ scene }) => {
    delete scene.type;
    return "";
  },
  "cut-off": (parts) => {
    const [x, y] = middleOf(parts.all[0]);
    const text = { type: "text", text: WORDS.join(" "), fontSize: 20, lineHeight: 1.25, width: 100, height: 25 };
    return add(parts, { ...text, x: x + parts.span, y });
  },
};
