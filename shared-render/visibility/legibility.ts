/** Which characters of a line can be read, given what clips it and what is painted under and over it. */
import { blend, colorDistance, fade } from "../color.ts";
import { type Box, heightOf, isFiniteBox, transformBox, widthOf } from "../geometry/box.ts";
import { type Matrix, type Point, transformPoint } from "../geometry/matrix.ts";
import type { Allowance } from "../geometry/neighbours.ts";
import { contains } from "../geometry/region.ts";
import { glyphMatrix } from "../picture.ts";
import { clusterBox, clustersOf } from "../text/shaped-line.ts";
import { type Area, areaWithin, edgeCount, type Layer, MIN_COLOR_DISTANCE, type Subject } from "./layers.ts";

export interface Surroundings extends Subject {
  /** What the clips and the picture's edge leave of the line. */
  unclipped: Area;
  /** From bottom to top. */
  layers: Layer[];
}

/** A letter is tested on a grid this fine, in thousandths of an em. */
const SAMPLE_SPACING = 100;
const MAX_SAMPLES_ACROSS = 40;
/** Thin lines hide a stretch of text once they cover this share of one letter's worth of samples. */
const MAX_THIN_COVER = 0.6;
const SAMPLES_PER_LETTER = 40;

function standsOut(layers: readonly Layer[], { ink, paper }: Subject): boolean {
  let backdrop = paper;
  let strength = ink.a;
  for (const { color, isAbove } of layers) {
    if (isAbove) strength *= 1 - color.a;
    else backdrop = blend(backdrop, color, color.a);
  }
  return strength * colorDistance(ink, backdrop) >= MIN_COLOR_DISTANCE;
}

function spread(start: number, length: number): number[] {
  const count = Math.min(Math.ceil(length / SAMPLE_SPACING) || 1, MAX_SAMPLES_ACROSS);
  return Array.from({ length: count }, (_, index) => start + ((index + 0.5) * length) / count);
}

/** Column by column, from the left. */
function samplesOf(box: Box, matrix: Matrix): Point[] {
  const rows = spread(box.top, heightOf(box));
  return spread(box.left, widthOf(box)).flatMap((x) => rows.map((y) => transformPoint(matrix, x, y)));
}

/** Nothing if a clip or a cover touches the letter. Otherwise, whether thin lines hide each of its samples. */
function sampleLetter(box: Box, matrix: Matrix, around: Surroundings, allowance: Allowance): boolean[] | undefined {
  const placed = transformBox(matrix, box);
  const unclipped = areaWithin(around.unclipped, placed);
  const layers = around.layers.flatMap((layer) => {
    allowance.left -= 1 + edgeCount(layer.area);
    const area = areaWithin(layer.area, placed);
    return area ? { ...layer, area } : [];
  });
  const samples = samplesOf(box, matrix);
  allowance.left -= samples.length * layers.reduce((work, { area }) => work + 1 + edgeCount(area), 1);
  if (!unclipped || allowance.left < 0) return undefined;
  const holds = (area: Area, point: Point): boolean => area.every((region) => contains(region, point));
  // Hatching under a letter is seen as a tint, which is how white text shows on it.
  const seen = layers.flatMap((layer) => {
    if (!layer.isThin || layer.isAbove || colorDistance(layer.color, around.ink) < MIN_COLOR_DISTANCE) return layer;
    const share = samples.filter((point) => holds(layer.area, point)).length / samples.length;
    return { ...layer, area: [], color: fade(layer.color, share), isThin: false };
  });
  const crossed: boolean[] = [];
  for (const point of samples) {
    const here = seen.filter(({ area }) => holds(area, point));
    const solid = here.filter(({ isThin }) => !isThin);
    if (!holds(unclipped, point) || !standsOut(solid, around)) return undefined;
    crossed.push(!standsOut(here, around));
  }
  return crossed;
}

/** One answer for each cluster, in reading order. */
export function legibleClusters(around: Surroundings, allowance: Allowance): boolean[] {
  const clusters = clustersOf(around.text.line);
  if (around.unclipped.length === 0 && around.layers.every(({ area }) => area.length === 0)) {
    const isLegible = standsOut(around.layers, around);
    return clusters.map(() => isLegible);
  }
  const matrix = glyphMatrix(around.text);
  // A narrow letter is judged with those before it, since one thin line may cover it all.
  let recent: boolean[] = [];
  return clusters.map((cluster, index) => {
    const box = clusterBox(cluster);
    if (!isFiniteBox(box)) recent = [];
    if (!isFiniteBox(box)) return true;
    const crossed = allowance.left < 0 ? undefined : sampleLetter(box, matrix, around, allowance);
    if (!crossed) return false;
    recent = [...recent, ...crossed].slice(-Math.max(crossed.length, SAMPLES_PER_LETTER));
    const endsWord = (clusters[index + 1]?.text ?? "").trim() === "";
    if (recent.length < SAMPLES_PER_LETTER && !endsWord) return true;
    return recent.filter(Boolean).length <= MAX_THIN_COVER * recent.length;
  });
}
