import { readElement } from "./element.ts";
import { Fields } from "./fields.ts";
import type { ImageFiles } from "./image-element.ts";
import { setPoints } from "./linear-element.ts";
import { type ElementsById, type Entry, hasCourse } from "./relations.ts";
import { isLinear } from "./scene.ts";
import { endId, inlineEnd } from "./shorthand.ts";

/** The skeleton format's size for a shape, and length for an arrow, that is given none. */
const DEFAULT_SIZE = 100;
const DEFAULT_TEXT_HEIGHT = 25;

/** The elements that an arrow describes in its `start` and `end`, placed before its tail and past its head. */
export function readInlineEnds({ element, fields }: Entry, byId: ElementsById, files: ImageFiles): Entry[] {
  if (!isLinear(element)) return [];
  return (["start", "end"] as const).flatMap((end) => {
    const given = inlineEnd(fields.raw, end);
    if (!given || byId.has(endId(fields.raw, end))) return [];
    if (!hasCourse(element))
      setPoints(element, [
        [0, 0],
        [DEFAULT_SIZE, 0],
      ]);
    const isText = given.type === "text";
    const size = isText
      ? { textAlign: end === "start" ? "right" : "left" }
      : { width: DEFAULT_SIZE, height: DEFAULT_SIZE };
    const ownFields = new Fields({ ...size, ...given }, `The ${end} of an arrow`, fields.context);
    const shape = readElement(ownFields, files);
    if (!shape) return [];
    const [x, y] = element.points[end === "start" ? 0 : element.points.length - 1];
    if (given.x === undefined) shape.x = element.x + x - (end === "start" ? shape.width : 0);
    if (given.y === undefined) shape.y = element.y + y - (shape.height || DEFAULT_TEXT_HEIGHT) / 2;
    return [{ element: shape, fields: ownFields }];
  });
}
