/** Finds what each arrow or line joins, and the text that says why. */
import { courseOf } from "../draw/footprint.ts";
import { boxAround, grow, heightOf, widthOf } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/matrix.ts";
import { lowest, type Neighbours, neighboursAmong } from "../geometry/neighbours.ts";
import { bodyAt, deepestIn, gapTo } from "../survey/body.ts";
import { ARROW_REACH, around, pointedAt } from "../survey/ends.ts";
import { ENDS, type Line, type Shape, type Survey, type TextShape } from "../survey/index.ts";
import type { Nodes } from "./nodes.ts";

export interface Edge {
  line: Line;
  from: Shape;
  to: Shape;
  label: string;
  direction: "forward" | "both" | "none";
  isInferred: boolean;
}

/** A plain line is as often a rule or part of an icon, so it must come nearer than an arrow to count. */
const LINE_REACH = 12;
/** A loose text this many em from a line is its label. */
const LABEL_REACH = 1.25;
const MIN_LIFELINE_LENGTH = 100;

/** The upright lines of a sequence diagram. An arrow to one is meant for the shape at its top. */
function lifelinesOf(survey: Survey): Neighbours<Line> {
  const upright = survey.lines
    .map((line) => ({ ...line, box: boxAround(line.ends) }))
    .filter(({ element, box }) => !element.endArrowhead && widthOf(box) < 5 && heightOf(box) > MIN_LIFELINE_LENGTH);
  return neighboursAmong(upright, survey.allowance);
}

/** Loose texts are matched to lines greedily, the nearest pair first. */
function takeLabels(edges: readonly Edge[], survey: Survey, nodes: Nodes): void {
  const pairs: { edge: Edge; text: TextShape; gap: number }[] = [];
  for (const edge of nodes.loose.size > 0 ? edges.filter(({ label }) => label === "") : []) {
    const course: Point[] = edge.line.element.points.length > 2 ? courseOf(edge.line.element) : edge.line.ends;
    for (const text of survey.textsNear(grow(boxAround(course), 2 * ARROW_REACH), course.length)) {
      if (!nodes.loose.has(text) || [edge.from, edge.to].some((end) => gapTo(end, text.center) < 0)) continue;
      const { width, height, angle, fontSize } = text.element;
      const reach = LABEL_REACH * fontSize;
      const { depth } = deepestIn(
        bodyAt("rectangle", text.center, width + 2 * reach, height + 2 * reach, angle),
        course,
      );
      if (depth > 0) pairs.push({ edge, text, gap: reach - depth });
    }
  }
  for (const { edge, text } of pairs.sort((a, b) => a.gap - b.gap)) edge.label ||= nodes.take(text);
}

export function findEdges(survey: Survey, nodes: Nodes): Edge[] {
  const lifelinesNear = lifelinesOf(survey);
  const targetOf = (line: Line, end: number): Shape | undefined => {
    const isArrow = line.element.type === "arrow";
    const target = survey.boundTo(line, ENDS[end]);
    if (target) return target;
    const lifelines = isArrow ? lifelinesNear(around(line.ends[end], LINE_REACH)) : [];
    const lifeline = lowest(lifelines, ({ element }) => (element === line.element ? Infinity : 0));
    const owner =
      lifeline && pointedAt(survey, lifeline, Number(lifeline.ends[0][1] > lifeline.ends[1][1]), ARROW_REACH);
    return owner ?? pointedAt(survey, line, end, isArrow ? ARROW_REACH : LINE_REACH);
  };

  const edges = survey.lines.flatMap((line): Edge[] => {
    const { type, isGrouped, startArrowhead, endArrowhead } = line.element;
    if (type === "line" && (isGrouped || distance(...line.ends) < 2 * LINE_REACH)) return [];
    const [start, end] = [targetOf(line, 0), targetOf(line, 1)];
    const isInferred = ENDS.some((each) => !survey.boundTo(line, each));
    if (!start || !end || (start === end && isInferred && line.element.points.length < 3)) return [];
    // A plain line counts between two different names. The same name twice is the head and foot of a lifeline.
    const names = new Set([start, end].map((each) => nodes.labels.get(each)));
    if (type === "line" && (names.has(undefined) || names.size === 1)) return [];
    const [from, to] = (startArrowhead && !endArrowhead ? [end, start] : [start, end]).map((each) =>
      nodes.nodeAt(each),
    );
    // A line between two parts of one icon is not a connection.
    if (from === to && start !== end) return [];
    const direction = startArrowhead && endArrowhead ? "both" : startArrowhead || endArrowhead ? "forward" : "none";
    const label = nodes.lineLabels.get(line.element) ?? "";
    nodes.lineLabels.delete(line.element);
    return [{ line, from, to, label, direction, isInferred }];
  });
  takeLabels(edges, survey, nodes);
  return edges;
}
