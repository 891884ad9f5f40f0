import { CUBIC, MOVE, Path } from "../../geometry/path.ts";

/** How far a control point may lie beside the chord, per unit of its length, for a curve to count as straight. */
const STRAIGHTNESS = 0.15;

/**
 * Turns thin, nearly straight strokes into shapes to fill; gives nothing for any other path. Many readers widen a
 * stroke to a whole pixel, which would make fine hatching twice as dark as it is.
 */
export function toSlivers({ verbs, coords }: Path, width: number): Path[] | undefined {
  if (verbs.length % 2 !== 0 || !verbs.every((verb, index) => verb === (index % 2 === 0 ? MOVE : CUBIC)))
    return undefined;
  const slivers: Path[] = [];
  for (let at = 0; at < coords.length; at += 8) {
    const [x0, y0, x1, y1, x2, y2, x3, y3] = coords.slice(at, at + 8);
    const length = Math.hypot(x3 - x0, y3 - y0);
    if (length === 0) continue;
    const [normalX, normalY] = [(y0 - y3) / length, (x3 - x0) / length];
    const bulge =
      Math.abs((x1 - x0) * normalX + (y1 - y0) * normalY) + Math.abs((x2 - x0) * normalX + (y2 - y0) * normalY);
    if (bulge > 2 * STRAIGHTNESS * length + 4) return undefined;
    const [dx, dy] = [(normalX * width) / 2, (normalY * width) / 2];
    const sliver = new Path().moveTo(x0 + dx, y0 + dy).cubicTo(x1 + dx, y1 + dy, x2 + dx, y2 + dy, x3 + dx, y3 + dy);
    slivers.push(sliver.lineTo(x3 - dx, y3 - dy).cubicTo(x2 - dx, y2 - dy, x1 - dx, y1 - dy, x0 - dx, y0 - dy));
  }
  return slivers;
}
