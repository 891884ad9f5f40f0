// The golden scenes as SVG in Chromium and as PDF in Poppler. `npm test` has checked them as PNG.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { faultOf } from "../golden/compare.ts";
import { GOLDEN_SCENES } from "../golden/scenes.ts";
import { launchChromium } from "../reference/chromium.ts";
import { viewPdf, viewSvg } from "../reference/viewers.ts";
import { renderScene } from "../support/render.ts";

/** A viewer has its own way to smooth images and to set text. */
const MAX_VIEWER_MISMATCH = 1;

const browser = await launchChromium();
after(() => browser.close());

const VIEWERS = { svg: (picture) => viewSvg(browser, picture), pdf: viewPdf };

// A viewer shows a transparent picture on its own paper.
for (const scene of GOLDEN_SCENES.filter(({ options }) => !options.transparent)) {
  test(scene.name, async () => {
    for (const [format, view] of Object.entries(VIEWERS)) {
      const png = await view(await renderScene(scene.bytes, { ...scene.options, format }));
      assert.equal(faultOf(scene, png, { label: format, maxMismatch: MAX_VIEWER_MISMATCH }), undefined);
    }
  });
}
