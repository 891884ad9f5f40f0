// What is compared with what. A case gives `{ group, name, reference(), ours() }`; both functions yield PNG bytes.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { viewPdf, viewSvg } from "../reference/viewers.ts";
import { renderScene } from "../support/render.ts";
import { checkPdf, checkPdfText, checkSvg } from "./file-checks.ts";
import { randomScene } from "./random-scene.ts";

/** The most mismatch that a picture of each group may have, and that the group's median may have, in percent. */
export const THRESHOLDS = {
  png: { worst: 2, median: 0.3 },
  svg: { worst: 3 },
  outlines: { worst: 3 },
  pdf: { worst: 3 },
  dark: { worst: 2, median: 0.3 },
  scale2: { worst: 2, median: 0.3 },
  frame: { worst: 2 },
  container: { worst: 2 },
  random: { worst: 2, median: 0.3 },
};

/** At scale 2 a larger picture would pass the Worker's pixel limit. */
const LARGEST_DOUBLED = 16_000_000;

function filesIn(folder) {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}

const png = async (bytes, options = {}) => (await renderScene(bytes, options)).body;

function sceneCases(name, bytes, expectedPath, exporter) {
  const live = (options) => async () => (await exporter.render(bytes, options)).bytes;
  const reference = existsSync(expectedPath) ? () => readFileSync(expectedPath) : live({});
  const svg = (text) => async () =>
    viewSvg(exporter.browser, checkSvg(await renderScene(bytes, { format: "svg", text })));
  const { elements } = JSON.parse(bytes);
  const frames = elements.filter(({ type, isDeleted }) => /frame$/.test(type) && type !== "iframe" && !isDeleted);
  const pdf = async () => {
    // Text that runs off the page, as it does in the editor's export, cannot be found: this copy has room for it.
    checkPdfText(await renderScene(bytes, { format: "pdf", padding: 1000 }), elements);
    return viewPdf(checkPdf(await renderScene(bytes, { format: "pdf" })));
  };
  const isDoubled = async () => {
    const { width, height } = await renderScene(bytes, { format: "svg" });
    return width * height <= LARGEST_DOUBLED;
  };
  return [
    { group: "png", name, reference, ours: () => png(bytes) },
    { group: "svg", name, reference, ours: svg("font") },
    { group: "outlines", name, reference, ours: svg("outlines") },
    {
      group: "pdf",
      name,
      reference,
      ours: pdf,
    },
    { group: "dark", name, reference: live({ dark: true }), ours: () => png(bytes, { dark: true, images: "keep" }) },
    { group: "scale2", name, applies: isDoubled, reference: live({ scale: 2 }), ours: () => png(bytes, { scale: 2 }) },
    ...frames.map(({ id }) => ({
      group: "frame",
      name: `${name}#${id}`,
      reference: live({ frame: id }),
      ours: () => png(bytes, { frame: id }),
    })),
  ];
}

/** `folder` holds scenes, or the folders `editor`, `expected` and `containers`. */
function sampleCases(folder, exporter) {
  const scenes = existsSync(join(folder, "editor")) ? join(folder, "editor") : folder;
  const expectedFor = (name) => join(scenes, "../expected", `${name}.png`);
  const containers = join(scenes, "../containers");
  const names = filesIn(scenes).filter((name) => name.endsWith(".excalidraw"));
  if (names.length === 0) throw new Error(`There are no .excalidraw files in ${scenes}.`);
  return [
    ...names.flatMap((name) =>
      sceneCases(name.replace(".excalidraw", ""), readFileSync(join(scenes, name)), expectedFor(name), exporter),
    ),
    ...filesIn(containers)
      .filter((name) => existsSync(expectedFor(name)))
      .map((name) => ({
        group: "container",
        name,
        reference: () => readFileSync(expectedFor(name)),
        ours: () => png(readFileSync(join(containers, name))),
      })),
  ];
}

export function listCases(folder, randomCount, exporter) {
  return [
    ...(folder === undefined ? [] : sampleCases(folder, exporter)),
    ...Array.from({ length: randomCount }, (_, seed) => ({
      group: "random",
      name: `seed-${seed}`,
      reference: async () => (await exporter.render(randomScene(seed))).bytes,
      ours: () => png(randomScene(seed)),
    })),
  ];
}
