// What only a browser or an independent reader can confirm about our files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { checkPdf } from "../conformance/file-checks.ts";
import { startExporter } from "../reference/exporter.ts";
import { decodePng, mismatch } from "../reference/mismatch.ts";
import { textOfPdf, viewPdf, viewSvg } from "../reference/viewers.ts";
import { arrow, filled, frame, imageScene, QUARTERS, rectangle, text } from "../support/elements.ts";
import { renderScene } from "../support/render.ts";
import { SAMPLES, scriptsScene } from "../support/scripts-scene.ts";

const exporter = await startExporter();
after(() => exporter.stop());

const VIEWS = {
  svg: async (scene, options) => viewSvg(exporter.browser, await renderScene(scene, { ...options, format: "svg" })),
  outlines: (scene, options) => VIEWS.svg(scene, { ...options, text: "outlines" }),
  pdf: async (scene, options) => viewPdf(checkPdf(await renderScene(scene, { ...options, format: "pdf" }))),
};

async function assertLooksLikePng(viewed, scene, options, most = 1) {
  const { percent, sameSize } = mismatch(decodePng((await renderScene(scene, options)).body), decodePng(viewed));
  assert.ok(sameSize && percent < most, `${percent}% differs from the PNG`);
}

const crop = { x: 10, y: 5, width: 25, height: 30 };
const photo = imageScene({ id: "photo", angle: 0.5, scale: [-1, 1], crop, roundness: { type: 2 } }, QUARTERS, [
  text("Café 😀 好", { id: "note", x: 120, width: 140, height: 25 }),
]);

/** By name: a scene, and the options to show it with. */
const SCENES = {
  "every script": [scriptsScene([1, 2, 3, 5, 6, 7, 8]), {}],
  "every script, dark": [scriptsScene([5]), { dark: true }],
  "turned right-to-left text": [
    [text(`${SAMPLES.arabic}\n${SAMPLES.hebrew}`, { angle: 0.4, textAlign: "right", fontSize: 30 })],
    {},
  ],
  "a cropped, flipped and turned image": [photo, { scale: 2 }],
  "the same image, dark": [photo, { scale: 2, dark: true }],
  "labelled straight arrows": [
    [
      filled("gold", { width: 300, height: 300 }),
      arrow([300, 0], { y: 40, label: "across" }),
      arrow([0, 200], { x: 90, y: 90, label: "down" }),
    ],
    {},
  ],
  "a turned frame by itself": [
    [rectangle({ x: 150, frameId: "frame", label: "cut" }), frame({ angle: 0.3 })],
    { frame: "frame", scale: 2 },
  ],
};

for (const [name, [scene, options]] of Object.entries(SCENES)) {
  for (const [format, view] of Object.entries(VIEWS)) {
    test(`${name} looks the same as ${format}`, async () =>
      assertLooksLikePng(await view(scene, options), scene, options));
  }
}

test("theme=auto follows the viewer", async () => {
  const auto = await renderScene(photo, { format: "svg", theme: "auto" });
  for (const theme of ["light", "dark"])
    await assertLooksLikePng(await viewSvg(exporter.browser, auto, theme), photo, { theme });
});

test("pdftotext finds every word of every script", async () => {
  const found = textOfPdf(await renderScene(scriptsScene([5]), { format: "pdf" }));
  const words = Object.values(SAMPLES).flatMap((sample) => sample.match(/[^\s()[\]!]+/g));
  // Poppler moves a right-to-left word's last vowel mark out of it.
  const withoutMarks = (content) => content.replace(/[\u064b-\u0652]/g, "");
  assert.deepEqual(
    words.filter((word) => !withoutMarks(found).includes(withoutMarks(word))),
    [],
  );
});

test("a PDF reader finds the links and the pages", async () => {
  const elements = [rectangle({ link: "https://example.com/a_(b)" }), frame(), frame({ id: "second", x: 300 })];
  const { body } = checkPdf(await renderScene(elements, { format: "pdf", pages: "frames" }));
  const ask = (...flags) => execFileSync("pdfinfo", [...flags, "-"], { input: body, encoding: "utf8" });
  assert.match(ask("-url"), /1\s+Annotation\s+https:\/\/example\.com\/a_\(b\)/);
  assert.match(ask(), /Pages:\s+2/);
});

for (const [format, type] of [
  ["png", "image/png"],
  ["svg", "image/svg+xml"],
]) {
  test(`Excalidraw reopens a ${format} that embeds its scene, and no other`, async () => {
    const { elements, files } = await exporter.load((await renderScene(photo, { format, embed: true })).body, type);
    assert.deepEqual(
      elements.map(({ id }) => id),
      ["photo", "note"],
    );
    assert.deepEqual(
      [elements[0].crop, elements[1].text, files.picture.dataURL],
      [crop, "Café 😀 好", photo.files.picture.dataURL],
    );
    await assert.rejects(exporter.load((await renderScene(photo, { format })).body, type));
  });
}
