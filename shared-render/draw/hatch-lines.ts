/** Where Rough.js 4.6.4 puts the lines that hatch a polygon (`hachureLines` in hachure-fill). */
import type { Point } from "../geometry/matrix.ts";

interface Edge {
  top: number;
  bottom: number;
  /** Where it meets the scan line. */
  x: number;
  slope: number;
}

function edgesOf(corners: readonly Point[]): Edge[] {
  const edges: Edge[] = [];
  corners.forEach((corner, index) => {
    const next = corners[(index + 1) % corners.length];
    if (corner[1] === next[1]) return;
    const [upper, lower] = corner[1] < next[1] ? [corner, next] : [next, corner];
    edges.push({ top: upper[1], bottom: lower[1], x: upper[0], slope: (next[0] - corner[0]) / (next[1] - corner[1]) });
  });
  return edges.sort((a, b) => a.top - b.top);
}

export function turned(polygon: readonly Readonly<Point>[], degrees: number): Point[] {
  const cos = Math.cos((Math.PI / 180) * degrees);
  const sin = Math.sin((Math.PI / 180) * degrees);
  return polygon.map((point) => [point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos]);
}

/**
 * Scans a polygon downwards, and gives the two ends of each line. With a `step` of 1, a line lies on each whole multiple
 * of `gap`, and otherwise on each step. An edge starts at its upper end on the first scan line that meets it.
 */
export function hatchLineEnds(polygon: readonly Point[], gap: number, step: number): Point[] {
  const edges = edgesOf(polygon);
  const ends: Point[] = [];
  const active: Edge[] = [];
  let next = 0;
  for (let y = edges[0]?.top, count = 0; next < edges.length || active.length > 0; y += step, count++) {
    while (next < edges.length && edges[next].top <= y) active.push(edges[next++]);
    let kept = 0;
    for (let at = 0; at < active.length; at++) if (active[at].bottom > y) active[kept++] = active[at];
    if (kept < active.length) active.length = kept;
    if (step !== 1 || count % gap === 0) {
      if (active.some((edge, at) => at > 0 && edge.x < active[at - 1].x)) active.sort((a, b) => a.x - b.x);
      for (let at = 1; at < kept; at += 2) ends.push([Math.round(active[at - 1].x), y], [Math.round(active[at].x), y]);
    }
    for (let at = 0; at < kept; at++) active[at].x += step * active[at].slope;
  }
  return ends;
}
