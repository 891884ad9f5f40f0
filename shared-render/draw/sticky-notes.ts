import { WHITE } from "../color.ts";
import { between, compose, distance, type Point, translation } from "../geometry/matrix.ts";
import { Path } from "../geometry/path.ts";
import { STICKY_PADDING } from "../layout/fit-text.ts";
import { boundsOf, placementOf } from "../layout/placement.ts";
import type { Mark } from "../picture.ts";
import type { StickyNoteElement } from "../read/scene.ts";
import { HELVETICA } from "../text/families.ts";
import { type DrawContext, type Drawing, grey, themed, unthemed } from "./context.ts";
import { drawTextBlock } from "./text.ts";

const SHADOW = unthemed(grey(0, 0.16));
const SHADOW_OFFSET = 3;
const EDGE = unthemed(grey(0, 0.08));
const EDGE_WIDTH = 0.5;
/** How far a corner strays, by roughness. */
const JITTER = [0, 1.5, 8];
const CURLING_ROUGHNESS = 2;
const DATE_SIZE = 12;
const DATE_BASELINE = 14;
const MIN_WIDTH_WITH_YEAR = 112;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** The Mulberry32 generator's value at `step`, which the editor uses for notes. */
function random(seed: number, step: number): number {
  const state = (seed + Math.imul(step + 1, 0x6d2b79f5)) | 0;
  const once = Math.imul(state ^ (state >>> 15), state | 1);
  const twice = once ^ (once + Math.imul(once ^ (once >>> 7), once | 61));
  return ((twice ^ (twice >>> 14)) >>> 0) / 2 ** 32;
}

function stepToward(from: Point, to: Point, length: number): Point {
  return between(from, to, Math.min(length / (distance(from, to) || 1), 1));
}

/** The sheet's outline. The shadow's has its own jitter, and its curled corner lifts half as far. */
function sheetOutline(note: StickyNoteElement, isShadow: boolean): Path {
  const { width, height, roughness } = note;
  const side = Math.min(width, height);
  const jitter = Math.min(JITTER[Math.min(Math.round(roughness), JITTER.length - 1)], side * 0.012);
  const stray = (step: number): number => (2 * random(note.seed + Number(isShadow), step) - 1) * jitter;
  const signs: Point[] = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const corners = signs.map(
    ([x, y], index): Point => [
      Math.max(x, 0) * width + stray(2 * index),
      Math.max(y, 0) * height + stray(2 * index + 1),
    ],
  );
  const radius = note.maxRadius === undefined ? 0 : Math.min(side * 0.04, 16);
  const curled = roughness === CURLING_ROUGHNESS ? Math.floor(random(note.seed, 0) * corners.length) : undefined;
  const curlReach = Math.min(side * 0.18, 40);
  const curlLift = Math.min(side * 0.02, 5) / (isShadow ? 2 : 1);

  const path = new Path().moveTo(...between(corners[3], corners[0], 0.5));
  corners.forEach((corner, index) => {
    const reach = index === curled ? curlReach : radius;
    const entry = stepToward(corner, corners[(index + 3) % 4], reach);
    const exit = stepToward(corner, corners[(index + 1) % 4], reach);
    path.lineTo(...entry);
    if (index !== curled) {
      path.quadTo(...corner, ...exit);
      return;
    }
    const tip: Point = [corner[0] - signs[index][0] * curlLift, corner[1] - signs[index][1] * curlLift];
    path.quadTo(...between(corner, entry, 0.5), ...stepToward(tip, entry, radius));
    path.quadTo(...tip, ...stepToward(tip, exit, radius));
    path.quadTo(...between(corner, exit, 0.5), ...exit);
  });
  return path.close();
}

/** The editor leaves out the current year. Output cannot depend on the clock, so the last edit stands for now. */
function dateLabel(created: Date, width: number, editedYear: number | undefined): string {
  const day = `${created.getUTCDate()} ${MONTHS[created.getUTCMonth()]}`;
  const year = created.getUTCFullYear();
  return width < MIN_WIDTH_WITH_YEAR || year === editedYear ? day : `${day} ${year}`;
}

export function drawStickyNote(note: StickyNoteElement, context: DrawContext): Drawing {
  const { width, height, created } = note;
  const placement = placementOf(note);
  const shadow = sheetOutline(note, true).transform(compose(placement, translation(SHADOW_OFFSET, SHADOW_OFFSET)));
  const sheet = sheetOutline(note, false);
  const inset = EDGE_WIDTH / 2;
  const edge = sheet.copy().transform([1 - EDGE_WIDTH / width, 0, 0, 1 - EDGE_WIDTH / height, inset, inset]);
  const marks: Mark[] = [
    { kind: "fill", path: shadow, rule: "nonzero", paint: SHADOW },
    { kind: "fill", path: sheet.transform(placement), rule: "nonzero", paint: themed(note.backgroundColor ?? WHITE) },
    { kind: "stroke", path: edge.transform(placement), width: EDGE_WIDTH, dash: undefined, paint: EDGE },
  ];
  if (created) {
    const text = dateLabel(created, width, context.editedYear);
    const block = {
      text,
      family: HELVETICA,
      fontSize: DATE_SIZE,
      lineHeight: 0,
      textAlign: "right",
      width: 0,
    } as const;
    const anchor = translation(width - STICKY_PADDING, height - DATE_BASELINE - HELVETICA.baselineDrop * DATE_SIZE);
    marks.push(
      ...drawTextBlock(block, themed((note.label ?? note).strokeColor), compose(placement, anchor), context).marks,
    );
  }
  return { marks, bounds: boundsOf(note) };
}
