import type { Limits } from "../../limits.ts";
import type { Page } from "../../picture.ts";
import type { Warnings } from "../../warnings.ts";
import { pageAt } from "../page.ts";
import { paintingCost } from "./cost.ts";

/** Browsers and image libraries open no PNG with a longer side. */
const MAX_SIDE = 65_500;
const BAND_PIXELS = 1 << 19;
/** A few shapes may use this share of the painting limit, so that a tiny input is answered within a second. */
const MIN_SHARE = 0.33;
const FIGURES_FOR_FULL_SHARE = 200;
/** A picture is of use down to this fraction of its size, or down to this many pixels on its longer side. */
const MIN_SHRINK = 0.25;
const USEFUL_SIDE = 1000;
const MARGIN = 0.95;

/** The rows of each band but the last. */
export function bandRowsOf({ width, height }: Page): number {
  return Math.ceil(height / Math.ceil(height / Math.floor(BAND_PIXELS / width)));
}

function withinPixels(page: Page, limits: Limits): Page {
  const { width, height } = page.picture;
  const largest = Math.min(Math.sqrt(limits.outputPixels / (width * height)), MAX_SIDE / Math.max(width, height));
  return page.scale > largest ? pageAt(page.picture, largest) : page;
}

/** A drawing that is too much work at any useful size comes back at the smallest, for its budget to judge. */
function withinWork(page: Page, limits: Limits): Page {
  const share = Math.min(1, MIN_SHARE + ((1 - MIN_SHARE) * page.picture.figures.length) / FIGURES_FOR_FULL_SHARE);
  const allowed = share * limits.paintedPixels;
  const leastScale = page.scale * Math.min(MIN_SHRINK, USEFUL_SIDE / Math.max(page.width, page.height));
  let smaller = page;
  while (smaller.scale > leastScale) {
    const excess = paintingCost(smaller, bandRowsOf(smaller), allowed) / allowed;
    if (excess <= 1) return smaller;
    smaller = pageAt(page.picture, (MARGIN * smaller.scale) / Math.sqrt(excess));
  }
  return pageAt(page.picture, leastScale);
}

/** Scales a page down until its pixels, and the work of painting them, are within the limits. */
export function affordablePage(wanted: Page, limits: Limits, warnings: Warnings): Page {
  const bounded = withinPixels(wanted, limits);
  const page = withinWork(bounded, limits);
  if (page === wanted) return page;
  const reason =
    page === bounded
      ? `it may have ${limits.outputPixels} pixels, and ${MAX_SIDE} on a side`
      : 'a larger one would pass the "paintedPixels" limit';
  warnings.add(`The PNG is scaled down to ${page.width} x ${page.height}: ${reason}.`);
  return page;
}
