import { expect, test } from "vitest";
import { filled, imageScene, QUARTERS, scene } from "../../support/elements.ts";
import { pdfOf } from "../../support/pdf.ts";
import { BLACK, BLUE, GREEN, paint, RED, svgOf, WHITE } from "../../support/pixels.ts";

async function quarters(file, options = {}) {
  const { at } = await paint(file, { padding: 0, ...options });
  return [at(15, 15), at(65, 15), at(15, 65), at(65, 65)];
}

test.each([
  ["upright", {}, [RED, GREEN, BLUE, BLACK]],
  ["flipped across", { scale: [-1, 1] }, [GREEN, RED, BLACK, BLUE]],
  ["flipped down", { scale: [1, -1] }, [BLUE, BLACK, RED, GREEN]],
  ["turned", { angle: Math.PI / 2 }, [BLUE, RED, BLACK, GREEN]],
  ["flipped and turned together", { angle: Math.PI / 2, scale: [-1, 1] }, [BLACK, GREEN, BLUE, RED]],
  ["cropped from the left", { crop: { x: 20, y: 0, width: 20, height: 40 } }, [GREEN, GREEN, BLACK, BLACK]],
  ["cropped from the top", { crop: { x: 0, y: 20, width: 40, height: 20 } }, [BLUE, BLACK, BLUE, BLACK]],
  ["cropped and flipped", { crop: { x: 0, y: 20, width: 40, height: 20 }, scale: [-1, 1] }, [BLACK, BLUE, BLACK, BLUE]],
])("an image is drawn %s", async (_, fields, expected) => {
  expect(await quarters(imageScene(fields))).toEqual(expected);
});

test("what is cropped or rounded away does not show", async () => {
  const { at } = await paint(imageScene({ crop: { x: 10, y: 10, width: 20, height: 20 }, roundness: { type: 2 } }));
  expect([at(5, 50), at(50, 5), at(12, 12), at(20, 20)]).toEqual([WHITE, WHITE, WHITE, RED]);
});

test("an image keeps its place between shapes, and its opacity", async () => {
  const file = imageScene({ opacity: 50 }, QUARTERS, [filled("blue", { width: 30, height: 30 })]);
  file.elements.unshift(filled("black", { x: 50, width: 30, height: 30 }));
  expect((await quarters(file)).slice(0, 3)).toEqual([BLUE, [0, 128, 0, 255], [127, 127, 255, 255]]);
});

test("the dark theme inverts an image in every format, unless it is kept", async () => {
  expect((await quarters(imageScene(), { dark: true }))[3]).toEqual([237, 237, 237, 255]);
  expect(await quarters(imageScene(), { dark: true, images: "keep" })).toEqual([RED, GREEN, BLUE, BLACK]);
  expect(await svgOf(imageScene(), { dark: true })).toContain("feColorMatrix");
  expect(await svgOf(imageScene(), { dark: true, images: "keep" })).not.toContain("filter");
  const lastPixel = async (options) => [
    ...(await pdfOf(imageScene(), options)).objects.find(({ entries }) => entries.includes("/Image")).data.subarray(-3),
  ];
  expect([await lastPixel({ dark: true }), await lastPixel({ dark: true, images: "keep" })]).toEqual([
    [237, 237, 237],
    [0, 0, 0],
  ]);
});

test.each([
  ["missing", scene(imageScene().elements), "is not in the file"],
  ["no image", imageScene({}, Buffer.from("plain text")), "cannot be read"],
  ["damaged", imageScene({}, QUARTERS.subarray(0, 50)), "cannot be read"],
])("a file that is %s gives a placeholder and a warning", async (_, file, cause) => {
  const { at, warnings } = await paint(file);
  expect(at(15, 15)).toEqual([0xe7, 0xe7, 0xe7, 255]);
  expect(warnings).toEqual([expect.stringContaining(`"picture" ${cause}`)]);
  expect((await pdfOf(file)).warnings).toEqual(warnings);
});

test("an image shown twice is stored once", async () => {
  const file = imageScene({}, QUARTERS, imageScene({ x: 100 }).elements);
  expect((await svgOf(file)).match(/data:image/g)).toHaveLength(1);
  expect((await pdfOf(file)).objects.filter(({ entries }) => entries.includes("/Image"))).toHaveLength(1);
});
