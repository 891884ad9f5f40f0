/** The tools' arguments. Their descriptions are all the manual that a model may get. */
import * as v from "valibot";
import { PREVIEW_SIZE, RULE_NAMES } from "../../shared-render/index.ts";

export const SHORTHAND = `A drawing may be a JSON list in shorthand, where sizes and courses that are left out are worked out:
[{"type":"rectangle","id":"a","x":0,"y":0,"width":160,"height":70,"label":"Cart","backgroundColor":"#a5d8ff"},
{"type":"ellipse","id":"b","x":340,"y":0,"width":160,"height":70,"label":"Payments"},
{"type":"arrow","start":"a","end":"b","label":"charges"},{"type":"text","x":0,"y":-60,"text":"Checkout","fontSize":28}]
Other types are diamond, line and frame (with "name" and "children"). An arrow without "points" goes round the shapes in its way. Later elements are painted on top.`;

const MAX_PREVIEW_SIZE = 2400;

function optional<Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.GenericSchema<v.InferInput<Schema> | undefined, v.InferOutput<Schema> | undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

/** A drawing is given as `scene`, or by the host's locator. Those of a diff's old version start with `old`. */
export function drawingArguments(
  [scene, locator]: [string, string],
  whichOne: string,
  locatorDescription: string,
): v.ObjectEntries {
  return {
    [scene]: optional(
      // A record would put `propertyNames` into the schema, which Gemini refuses.
      v.union([v.string(), v.array(v.unknown()), v.looseObject({})], "Give JSON, or a file's text"),
      `${whichOne}: Excalidraw JSON, a list of elements, or the text of a file that holds a drawing`,
    ),
    [locator]: optional(v.string(), `In place of "${scene}". ${locatorDescription}`),
  };
}

export const FRAME = { frame: optional(v.pipe(v.string(), v.minLength(1)), "Only the frame with this name or id") };

export const IGNORE = { ignore: optional(v.array(v.picklist(RULE_NAMES)), "Lint rules to switch off") };

export const VIEW = {
  ...FRAME,
  elements: optional(v.array(v.string()), "Zoom in on the elements with these ids"),
  theme: optional(v.picklist(["light", "dark"]), "Default: light"),
  size: optional(
    v.pipe(v.number(), v.minValue(100), v.maxValue(MAX_PREVIEW_SIZE)),
    `The most pixels on the picture's longer side. Default: ${PREVIEW_SIZE}`,
  ),
};

export const MARKS = { marks: optional(v.boolean(), "Outline and number the findings on the picture. Default: true") };

export const HIDE_UNCHANGED = { hideUnchanged: optional(v.boolean(), "Leave out what did not change") };

export const SAVE = {
  save: optional(
    v.union([v.string(), v.array(v.string())]),
    "Files to write: .svg, .png, .pdf, or .excalidraw for the editor, written out in full. They have no marks and no zoom. An earlier save is replaced, but not someone's own drawing",
  ),
  scale: optional(v.pipe(v.number(), v.minValue(0.1), v.maxValue(10)), "Multiplies the size of saved pictures"),
};
