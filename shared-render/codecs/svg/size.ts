import type { Size } from "../image.ts";
import { allElements, type XmlElement } from "./tree.ts";

/** What Excalidraw gives an SVG that has neither a size nor a view box. */
const DEFAULT_SIDE = 50;
const MAX_SIDE = 1e7;
const GIANT_NUMBER = /(?<![\d.])[1-9]\d{9}|[\d.]e\+?0*(?:[7-9]|[1-9]\d)/i;
const GEOMETRY = ["d", "r", "rx", "ry", "viewBox", "font-size"];
const PIXELS_PER_UNIT = new Map(
  Object.entries({
    "": 1,
    px: 1,
    pt: 4 / 3,
    pc: 16,
    in: 96,
    cm: 96 / 2.54,
    mm: 96 / 25.4,
    q: 96 / 101.6,
    em: 16,
    rem: 16,
    ex: 7.34,
    ch: 8,
  }),
);

/** An absolute length in pixels. */
export function parseLength(value: string | undefined): number | undefined {
  const [, number, unit = ""] = /^([+-]?[\d.]+(?:e[+-]?\d+)?)([a-z]*)$/.exec(value?.trim().toLowerCase() ?? "") ?? [];
  const pixels = Number(number) * (PIXELS_PER_UNIT.get(unit) ?? Number.NaN);
  return Number.isFinite(pixels) ? pixels : undefined;
}

function viewBoxSize(viewBox: string | undefined): Size | undefined {
  const numbers =
    viewBox
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? [];
  const [, , width, height] = numbers;
  return numbers.length === 4 && numbers.every(Number.isFinite) && width > 0 && height > 0
    ? { width, height }
    : undefined;
}

/** Gives the root a size in pixels and a view box, as Excalidraw does when it takes an SVG in. Returns that size. */
export function fixSize({ attributes }: XmlElement): Size {
  const [ownWidth, ownHeight] = [parseLength(attributes.get("width")), parseLength(attributes.get("height"))];
  const viewBox = viewBoxSize(attributes.get("viewBox"));
  const ownSize = { width: ownWidth ?? DEFAULT_SIDE, height: ownHeight ?? DEFAULT_SIDE };
  const { width, height } = ownWidth === undefined || ownHeight === undefined ? (viewBox ?? ownSize) : ownSize;
  if (!(Math.min(width, height) > 0 && Math.max(width, height) <= MAX_SIDE)) {
    throw new Error(`it claims a size of ${width} by ${height} pixels`);
  }
  attributes.set("width", String(width)).set("height", String(height));
  if (!viewBox) attributes.set("viewBox", `0 0 ${width} ${height}`);
  return { width, height };
}

/** resvg splits an arc into more curves the larger its radius is, without limit. */
export function refuseGiantNumbers(root: XmlElement): void {
  for (const { attributes } of allElements(root)) {
    const name = GEOMETRY.find((each) => GIANT_NUMBER.test(attributes.get(each) ?? ""));
    if (name) throw new Error(`the SVG has a giant number in "${name}"`);
  }
}
