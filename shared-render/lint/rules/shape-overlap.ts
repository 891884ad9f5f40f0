/** Shapes that partly overlap by accident. Nesting, groups, stacks, badges and Venn diagrams are intentional. */
import { areaOf as areaOfBox, intersection } from "../../geometry/box.ts";
import { distance } from "../../geometry/matrix.ts";
import { isFrame } from "../../read/scene.ts";
import { areaOf, gapTo, overlapOf, reachOutOf } from "../../survey/body.ts";
import type { Shape } from "../../survey/index.ts";
import { isOpaque } from "../../survey/ink.ts";
import { type Fault, px, type Severity } from "../fault.ts";
import { areGrouped, type Inspection, isVisible, NESTING_SLACK, OUTLINE_COST } from "../inspection.ts";

/** Neighbours in a table drawn by hand overlap by less. */
const NOTICEABLE = 6;
/** A shape with a shorter side than this and no words is a detail of something. */
const MIN_BLANK_SIZE = 40;
const STACK_SIZE_SLACK = 0.1;
const STACK_OFFSET = 0.35;
const BADGE_SHARE = 0.25;
const MAX_BADGE_SIZE = 50;
/** Cards that share less than this of the smaller one only touch corners. */
const COLLAGE_SHARE = 0.15;
const CLEARANCE = 20;

const shorterSide = ({ halfWidth, halfHeight }: Shape): number => 2 * Math.min(halfWidth, halfHeight);

/** Like two cards in a pile, or a shape and its shadow. Two shapes in one place are a mistake. */
function areStacked(a: Shape, b: Shape): boolean {
  const areAlike = (["halfWidth", "halfHeight"] as const).every(
    (side) => Math.abs(a[side] - b[side]) <= STACK_SIZE_SLACK * a[side],
  );
  const offset = distance(a.center, b.center);
  return areAlike && a.form === b.form && offset > 1 && offset < STACK_OFFSET * shorterSide(a);
}

/** The top and the bottom of a pile may be far apart, so each need only have a close neighbour. */
export function areInPile(a: Shape, b: Shape, inspection: Inspection): boolean {
  const near = inspection.shapesNear(a.box);
  return [a, b].every((card) => near.some((other) => areStacked(card, other)));
}

/** Like a counter on a corner, a title on a border or a gateway in a wall. */
function isPinnedTo(large: Shape, small: Shape): boolean {
  if (areaOf(small) > BADGE_SHARE * areaOf(large)) return false;
  return shorterSide(small) <= MAX_BADGE_SIZE || Math.abs(gapTo(large, small.center)) < shorterSide(small) / 6;
}

function severityOf(large: Shape, small: Shape, inspection: Inspection): Severity | undefined {
  const { words, containers, connected, isByHand } = inspection;
  const pair = [large, small];
  if (isPinnedTo(large, small)) return undefined;
  const areSets = pair.every((shape) => shape.form === "ellipse" && !connected.has(shape));
  if (areSets && !isOpaque(large.order > small.order ? large : small)) return undefined;
  const hasRole = (shape: Shape): boolean => words.has(shape) || containers.has(shape) || connected.has(shape);
  const areNodes = pair.every((shape) => words.has(shape) && !containers.has(shape));
  if (isByHand) {
    // A person saw the overlap. Blank shapes then make up a picture, and zones and cards were laid so.
    const isClear = (shape: Shape, other: Shape): boolean => overlapOf(words.get(shape) ?? shape, other) === 0;
    const isLegible = isClear(large, small) && isClear(small, large);
    const isCollage = isLegible && areaOfBox(intersection(large.box, small.box)) < COLLAGE_SHARE * areaOf(small);
    if (isCollage || !pair.some((shape) => words.has(shape) && !containers.has(shape))) return undefined;
    if (isLegible && areNodes) return "warning";
  }
  if (areNodes) return "error";
  if (distance(large.center, small.center) < shorterSide(small) / 4) return undefined;
  return pair.every((shape) => hasRole(shape) || (!shape.element.isGrouped && shorterSide(shape) >= MIN_BLANK_SIZE))
    ? "warning"
    : undefined;
}

/** Layout enlarges a shape that is too small for its label, which whoever placed it cannot have known. */
function growthOf({ element }: Shape, inspection: Inspection): string {
  const { record, width, height } = element;
  const hasGrown = !isFrame(element) && (width > Number(record.width) + 1 || height > Number(record.height) + 1);
  return hasGrown
    ? ` To hold its label, ${inspection.idOf(element)} grew to ${Math.ceil(width)} by ${px(height)}.`
    : "";
}

export function* shapeOverlap(inspection: Inspection): Generator<Fault> {
  // An image may have empty margins.
  const counts = ({ element }: Shape): boolean => isVisible(element) && element.type !== "image";
  for (const small of inspection.shapes.filter(counts)) {
    for (const large of inspection.shapesNear(small.box)) {
      if ((areaOf(large) - areaOf(small) || small.order - large.order) <= 0 || !counts(large)) continue;
      if (areGrouped(large.element, small.element)) continue;
      inspection.allowance.left -= OUTLINE_COST;
      const outside = reachOutOf(large, small);
      const severity = outside > NESTING_SLACK && severityOf(large, small, inspection);
      if (!severity || overlapOf(large, small) < NOTICEABLE || areInPile(small, large, inspection)) continue;
      const [a, b] = [small.box, large.box];
      const across = Math.min(a.right - b.left, b.right - a.left) + CLEARANCE;
      const down = Math.min(a.bottom - b.top, b.bottom - a.top) + CLEARANCE;
      const [name, other] = [small, large].map(({ element }) => inspection.name(element));
      const fault =
        inspection.containers.has(large) && gapTo(large, small.center) < 0
          ? `sticks out of ${other} by ${px(outside)}`
          : `overlaps ${other}; move them ${px(across)} apart sideways, or ${px(down)} up or down`;
      yield {
        severity,
        message: `The ${name} ${fault}.${growthOf(small, inspection)}${growthOf(large, inspection)}`,
        elements: inspection.idsOf(small, large),
        box: intersection(a, b),
        parts: [small, large],
      };
    }
  }
}
