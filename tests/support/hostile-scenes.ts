// Small inputs that imply huge work. Each must be rendered or refused at once.
import { deflateSync } from "node:zlib";
import { assemblePng } from "../../shared-render/codecs/png/assemble.ts";

const box = (fields) => ({ type: "rectangle", width: 1e6, height: 1e6, backgroundColor: "red", ...fields });
const text = (fields) => ({ type: "text", text: "Hello, world", ...fields });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const zigzag = (count, height) => times(count, (index) => [index, (index % 2) * height]);
const giantPng = assemblePng({ width: 60_000, height: 60_000, channels: 4 }, [
  ["IDAT", deflateSync(new Uint8Array(99))],
]);
const dotPng = assemblePng({ width: 1, height: 1, channels: 4 }, [
  ["IDAT", deflateSync(Uint8Array.of(0, 9, 9, 9, 99))],
]);
const withImage = (png, elements) => ({
  type: "excalidraw",
  elements,
  files: { a: { dataURL: `data:image/png;base64,${Buffer.from(png).toString("base64")}` } },
});

const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99">${body}</svg>`;
const svgUrl = (body) => `data:image/svg+xml;base64,${btoa(svg(body))}`;
/** Each image is a file of its own. */
const withImages = (count, dataURL, side) => ({
  type: "excalidraw",
  elements: times(count, (index) => ({ type: "image", fileId: `${index}`, width: side, height: side })),
  files: { ...times(count, () => ({ dataURL })) },
});
const SQUARE = '<rect width="99" height="99"/>';
const BLURRED = `<filter id="f">${'<feGaussianBlur stdDeviation="2"/>'.repeat(9)}</filter><g filter="url(#f)">${SQUARE}</g>`;
const COPIES = `<g id="a">${SQUARE.repeat(99)}</g>${'<use href="#a"/>'.repeat(190)}`;
const nested = (depth) => (depth === 0 ? SQUARE : `<g opacity=".9"><image href="${svgUrl(nested(depth - 1))}"/></g>`);
const label = (html) =>
  `<foreignObject width="1" height="9"><b xmlns="http://www.w3.org/1999/xhtml">${html}</b></foreignObject>`;
const blankPng = assemblePng({ width: 3000, height: 3000, channels: 3 }, [
  ["IDAT", deflateSync(new Uint8Array(3000 * 9001))],
]);

/** By name: the input, and the options that go with it. */
export const HOSTILE_SCENES = {
  "hatched million-pixel square": [[box({ fillStyle: "hachure" })]],
  "cross-hatched large square": [[box({ fillStyle: "cross-hatch", width: 60_000, height: 60_000 })]],
  "dense hatch": [[box({ fillStyle: "zigzag", width: 4000, height: 4000, strokeWidth: 0.25 })]],
  "hatch with a wide stroke": [[box({ fillStyle: "hachure", width: 1e7, height: 1e7, strokeWidth: 1e6 })]],
  "hatch with no stroke width": [[box({ fillStyle: "hachure", width: 5000, height: 5000, strokeWidth: 0 })]],
  "hatch with a vanishing stroke width": [[box({ fillStyle: "hachure", width: 900, height: 900, strokeWidth: 1e-9 })]],
  "dashed million-pixel ellipse": [[box({ type: "ellipse", strokeStyle: "dashed" })]],
  "dotted large square": [[box({ strokeStyle: "dotted", width: 7000, height: 7000 })]],
  "solid million-pixel square": [[box({})]],
  "stack of translucent squares": [times(40, () => box({ opacity: 50 }))],
  "stack of huge ellipses": [times(100, () => box({ type: "ellipse", width: 1e7, height: 1e7, roughness: 0 }))],
  "stack of clipped squares": [
    [{ type: "frame", id: "f", width: 7000, height: 7000 }, ...times(9, () => box({ frameId: "f" }))],
  ],
  "dashes far outside a frame": [
    [
      { type: "frame", id: "f", width: 3000, height: 3000 },
      box({ frameId: "f", strokeStyle: "dotted", width: 3e5, height: 3e5 }),
    ],
    { frame: "f" },
  ],
  "far-apart elements": [[box({ x: -1e12, width: 9, height: 9 }), box({ x: 1e12, y: 1e12, width: 9, height: 9 })]],
  "coordinates past any limit": [[box({ x: 1e308, y: -1e308 }), text({ angle: 1e308 })]],
  "a sliver of a page": [[box({ width: 1e7, height: 0.001 })], { padding: 0 }],
  "huge stroke width": [[box({ width: 100, height: 100, strokeWidth: 1e7 })], { scale: 50 }],
  "huge font size": [[text({ fontSize: 1e6 })]],
  "vanishing font size": [[text({ fontSize: 1e-300 })]],
  "huge line height": [[text({ text: "a\nb\nc", lineHeight: 1e7 })]],
  "largest scale": [[box({ width: 500, height: 500, fillStyle: "cross-hatch" }), text({})], { scale: 100 }],
  "largest width": [[text({})], { width: 100_000 }],
  "huge roughness": [[box({ width: 100, height: 100, roughness: 1e9, fillStyle: "hachure" })]],
  "tall zigzag pen loop": [
    [{ type: "freedraw", points: [...zigzag(300, 1e6), [0, 0]], backgroundColor: "red", fillStyle: "hachure" }],
  ],
  "long constant pen stroke": [
    [{ type: "freedraw", points: zigzag(300, 1e6), strokeOptions: { variability: "constant" } }],
  ],
  "tall zigzag line": [[{ type: "line", points: zigzag(500, 8000), strokeWidth: 4 }], { scale: 8 }],
  "arrows across a pile of shapes": [
    times(300, (index) => [
      box({ id: index, x: (index * 37) % 900, y: (index * 61) % 900, width: 90, height: 90 }),
      { type: "arrow", start: index, end: (index * 7 + 1) % 300, label: "to and fro" },
    ]).flat(),
  ],
  "arrows between the same two shapes": [
    [
      ...times(3, (id) => box({ id, x: 200 * id, width: 90, height: 90 })),
      ...times(1000, () => ({ type: "arrow", start: 0, end: 2, elbowed: true })),
    ],
  ],
  "a letter under 5000 accents": [[text({ text: `a${"\u0301\u0323".repeat(2500)}` })]],
  "5000 emoji": [[text({ text: "👩‍👩‍👧🦚".repeat(2500) })]],
  "a label in a hair-thin box": [
    [box({ width: 0.01, height: 1, label: { text: "word ".repeat(1000), fontSize: 9000 } })],
  ],
  "an image that claims a giant size": [withImage(giantPng, [{ type: "image", fileId: "a", width: 99, height: 99 }])],
  "one pixel stretched over the page": [
    withImage(
      dotPng,
      times(3, () => ({ type: "image", fileId: "a", width: 8000, height: 8000 })),
    ),
  ],
  "a stack of blank bitmaps": [withImages(8, `data:image/png;base64,${Buffer.from(blankPng).toString("base64")}`, 9)],
  "a stack of blurred SVG images": [withImages(40, svgUrl(BLURRED), 400)],
  "a stack of SVG images that copy shapes": [withImages(40, svgUrl(COPIES), 9)],
  "SVG images eight deep": [withImages(1, svgUrl(nested(8)), 1900)],
  "an HTML label of 5000 lines": [withImages(1, svgUrl(label("g ".repeat(5000))), 400)],
  "deep nesting": [`{"type":"excalidraw","elements":[${"[".repeat(20_000)}${"]".repeat(20_000)}]}`, { embed: true }],
};
