/** Finds what each arrow or line joins, and the text that says why. */
import { around, grow, heightOf, widthOf } from "../geometry/box.ts";
import { distance } from "../geometry/matrix.ts";
import { lowest } from "../geometry/neighbours.ts";
import { bodyAt, deepestIn, gapTo } from "../survey/body.ts";
import { ARROW_REACH, pointedAt, TOUCH } from "../survey/ends.ts";
import { ENDS, isLineLabel, isTextShape, type Line, type Shape, type Survey, type TextShape } from "../survey/index.ts";
import type { Nodes } from "./nodes.ts";

export interface Edge {
  line: Line;
  from: Shape;
  to: Shape;
  label: string;
  direction: "forward" | "both" | "none";
  isInferred: boolean;
}

/** A loose text this many em from a line is its label. */
const LABEL_REACH = 1.25;
const MIN_LIFELINE_LENGTH = 100;
/** How many lines a connection may be pieced together from. */
const MAX_PIECES = 4;

/** An upright line of a sequence diagram. An arrow to one is meant for the shape at its top. */
function isLifeline({ element, box }: Line): boolean {
  return !element.endArrowhead && widthOf(box) < TOUCH && heightOf(box) > MIN_LIFELINE_LENGTH;
}

/** Which ends of `next` may lead on from an end of `line` that lies on it. */
function waysOn(line: Line, end: number, next: Line): number[] {
  const joint = next.ends.findIndex((each) => distance(each, line.ends[end]) < TOUCH);
  const ways = joint >= 0 ? [1 - joint] : isLifeline(next) ? [Number(next.ends[0][1] > next.ends[1][1])] : [0, 1];
  // A tail never leads on to a head. A head leads to one only where it merges, since the next arrow tells of a chain.
  return ways.filter((way) => !next.hasHead(way) || (joint < 0 && line.hasHead(end)));
}

/** What an end leads to. `walked` holds the lines that led here, with this one. */
function targetOf(survey: Survey, line: Line, end: number, walked: readonly Line[]): Shape | undefined {
  const tip = line.ends[end];
  const bound = survey.boundTo(line, ENDS[end]);
  // The editor binds to whatever is near, such as the arrow's own caption, and keeps that when the end is led elsewhere.
  if (bound && !isTextShape(bound) && gapTo(bound, tip) <= 2 * TOUCH) return bound;
  // A plain line is as often a rule or part of an icon, so it must come nearer than an arrow to count.
  const isArrow = walked[0].element.type === "arrow";
  const seen = pointedAt(survey, line, end, isArrow ? ARROW_REACH : TOUCH);
  const touched = seen && !isTextShape(seen) && Math.abs(gapTo(seen, tip)) <= TOUCH ? seen : undefined;
  if (bound && !isLineLabel(bound)) return touched && gapTo(touched, tip) > -TOUCH / 2 ? touched : bound;
  const leadsOn = walked.length < MAX_PIECES && (walked[0].hasHead(0) || walked[0].hasHead(1));
  const met = leadsOn ? survey.linesNear(around(tip, TOUCH)) : [];
  const next = lowest(met, (each) => {
    if (walked.includes(each) || !each.passes(tip, TOUCH) || waysOn(line, end, each).length === 0) return Infinity;
    // A lifeline counts even under a bar that shows activity.
    if (isLifeline(each) && each.ends.every((point) => distance(point, tip) > 2 * TOUCH)) return 0;
    return touched || survey.iconOf(each.element) ? Infinity : 1;
  });
  return (next && targetAlong(survey, next, waysOn(line, end, next), [...walked, next])) ?? seen;
}

/** The one thing that a line leads to: at one of the ends `ways`, or else by a plain line that feeds it, as in a fork. */
function targetAlong(survey: Survey, line: Line, ways: number[], walked: readonly Line[]): Shape | undefined {
  const found = ways.flatMap((way) => targetOf(survey, line, way, walked) ?? []);
  for (const feeder of found.length > 0 ? [] : survey.linesNear(grow(line.box, TOUCH), line.course.length)) {
    const joint = feeder.ends.findIndex((point) => line.passes(point, TOUCH));
    if (joint < 0 || walked.includes(feeder) || feeder.hasHead(0) || feeder.hasHead(1)) continue;
    const target = targetOf(survey, feeder, 1 - joint, [...walked, feeder]);
    if (target) found.push(target);
  }
  return new Set(found).size === 1 ? found[0] : undefined;
}

/** Loose texts are matched to lines greedily, the nearest pair first. */
function takeLabels(edges: readonly Edge[], survey: Survey, nodes: Nodes): void {
  const pairs: { edge: Edge; text: TextShape; gap: number }[] = [];
  for (const edge of nodes.loose.size > 0 ? edges.filter(({ label }) => label === "") : []) {
    const { course, box } = edge.line;
    for (const text of survey.textsNear(grow(box, 2 * ARROW_REACH), course.length)) {
      if (!nodes.loose.has(text) || [edge.from, edge.to].some((end) => gapTo(end, text.center) < 0)) continue;
      const { width, height, angle, fontSize } = text.element;
      const reach = LABEL_REACH * fontSize;
      const halo = bodyAt("rectangle", text.center, width + 2 * reach, height + 2 * reach, angle);
      const { depth } = deepestIn(halo, course);
      if (depth > 0) pairs.push({ edge, text, gap: reach - depth });
    }
  }
  for (const { edge, text } of pairs.sort((a, b) => a.gap - b.gap)) edge.label ||= nodes.take(text);
}

function edgeOf(line: Line, survey: Survey, nodes: Nodes): Edge | undefined {
  const { type, isGrouped, points, startArrowhead, endArrowhead } = line.element;
  const isPlain = type === "line";
  if (isPlain && (isGrouped || distance(points[0], points[points.length - 1]) < 2 * TOUCH)) return undefined;
  // A short arrow in a group is part of an icon, unless the file binds it.
  if (isGrouped && !line.element.isBound && distance(...line.ends) < ARROW_REACH) return undefined;
  const start = targetOf(survey, line, 0, [line]);
  const end = start && targetOf(survey, line, 1, [line]);
  if (!start || !end) return undefined;
  const isInferred = survey.boundTo(line, "start") !== start || survey.boundTo(line, "end") !== end;
  if (start === end && isInferred && points.length < 3) return undefined;
  if (isPlain) {
    // It counts between two different names. The same name twice is the head and foot of a lifeline.
    const [one, other] = [nodes.nameOf(start), nodes.nameOf(end)];
    if (!one || !other || one === other) return undefined;
  }
  const [from, to] = (startArrowhead && !endArrowhead ? [end, start] : [start, end]).map((each) => nodes.nodeAt(each));
  // A line between two parts of one icon is not a connection.
  if (from === to && start !== end) return undefined;
  const direction = startArrowhead && endArrowhead ? "both" : startArrowhead || endArrowhead ? "forward" : "none";
  const label = nodes.lineLabels.get(line.element) ?? "";
  nodes.lineLabels.delete(line.element);
  return { line, from, to, label, direction, isInferred };
}

export function findEdges(survey: Survey, nodes: Nodes): Edge[] {
  const edges = survey.lines.map((line) => edgeOf(line, survey, nodes)).filter((edge) => edge !== undefined);
  takeLabels(edges, survey, nodes);
  return edges;
}
