import { PNG } from "pngjs";
import { nodeHost } from "../../../node/host.ts";
import {
  createRenderer,
  diffDocuments,
  LOCAL_LIMITS,
  readDocument,
  resolveOptions,
} from "../../../shared-render/index.ts";

const renderer = createRenderer(nodeHost, LOCAL_LIMITS);
const STATUSES = ["added", "removed", "modified"];

export const box = (id, fields = {}) => ({ id, type: "rectangle", x: 0, y: 0, width: 100, height: 60, ...fields });
export const text = (id, words, fields = {}) =>
  box(id, { type: "text", text: words, height: 25, lineHeight: 1.25, ...fields });
export const arrow = (id, fields = {}) =>
  box(id, {
    type: "arrow",
    points: [
      [0, 0],
      [100, 0],
    ],
    ...fields,
  });

export function imageFile(red) {
  const png = new PNG({ width: 1, height: 1 });
  png.data.set([red, 0, 0, 255]);
  return { dataURL: `data:image/png;base64,${PNG.sync.write(png).toString("base64")}` };
}

export async function compare(before, after, options = {}) {
  const [old, now] = [before, after].map((scene) => readDocument(scene, LOCAL_LIMITS));
  const { document, ...counts } = await diffDocuments(old, now, options, renderer);
  const marksOf = (kind) => [
    ...Map.groupBy(
      document.elements.filter(({ groupIds }) => groupIds?.[0]?.startsWith(`diff-${kind}-`)),
      ({ groupIds }) => groupIds[0],
    ).values(),
  ];
  const tags = marksOf("tag");
  return {
    counts,
    document,
    drawing: document.elements.filter(({ id }) => !id.startsWith("diff-")),
    highlights: marksOf("highlight"),
    tags: tags.map((parts) => parts.flatMap((part) => part.text ?? []).join(": ")).sort(),
    tagBoxes: tags.map((parts) => parts.find(({ type }) => type === "rectangle")),
    changed: STATUSES.reduce((sum, status) => sum + counts[status], 0),
    render: (renderOptions = {}) => renderer.render(document, resolveOptions(renderOptions)),
  };
}
