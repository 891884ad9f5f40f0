import { clamp, readBase } from "./base-element.ts";
import { BrokenElement, type Fields, MAX_LENGTH, toNumber } from "./fields.ts";
import type { CustomPen, PenElement, PenEnd } from "./scene.ts";

/** That of perfect-freehand for pressure, thinning, smoothing and streamline alike. */
const DEFAULT_SHARE = 0.5;
const MAX_OUTLINE_SHARE = 100;

function shareOf(value: unknown, least: number = 0): number {
  return clamp(toNumber(value) ?? DEFAULT_SHARE, least, 1);
}

function nameOf(easing: unknown): string | undefined {
  return typeof easing === "string" && easing !== "" ? easing : undefined;
}

function readEnd({ raw }: Fields): PenEnd {
  const taper = raw.taper === true || clamp(toNumber(raw.taper) ?? 0, 0, MAX_LENGTH);
  return { cap: raw.cap !== false, taper, easing: nameOf(raw.easing) };
}

function readCustomPen(options: Fields): CustomPen {
  return {
    thinning: shareOf(options.raw.thinning, -1),
    smoothing: shareOf(options.raw.smoothing),
    easing: nameOf(options.raw.easing),
    start: readEnd(options.within("start")),
    end: readEnd(options.within("end")),
  };
}

export function readPenStroke(fields: Fields): PenElement | undefined {
  const { pressures, simulatePressure } = fields.raw;
  const points = fields.points();
  if (!Array.isArray(fields.raw.points)) throw new BrokenElement("it has no points");
  if (points.length < 2) return undefined;
  const base = readBase(fields, "freedraw");
  // A pen of the Obsidian plugin replaces the editor's own options.
  const pen = fields.within("customData").within("strokeOptions");
  const options = pen.raw.options ? pen.within("options") : fields.within("strokeOptions");
  const recorded = Array.isArray(pressures) && !simulatePressure ? pressures.slice(0, points.length) : [];
  const simulates = options.raw.simulatePressure ?? (simulatePressure === undefined || fields.flag("simulatePressure"));
  const outlineShare = clamp(toNumber(pen.raw.outlineWidth) ?? 1, 0, MAX_OUTLINE_SHARE);
  return Object.assign(base, {
    points,
    pressures: recorded.map((pressure) => shareOf(pressure)),
    simulatePressure: Boolean(simulates),
    isConstantWidth: options.raw.variability === "constant",
    streamline: shareOf(options.raw.streamline),
    customPen: pen.raw.options ? readCustomPen(options) : undefined,
    outlineWidth: pen.flag("hasOutline") ? base.strokeWidth * outlineShare : undefined,
  });
}
