/** Makes the Excalidraw records that a diff's own marks consist of. */

import type { JsonObject } from "../containers/document.ts";
import { type Box, boxAround, heightOf, widthOf } from "../geometry/box.ts";
import type { Point } from "../geometry/matrix.ts";
import type { IdPool } from "../read/id-pool.ts";

/** Nunito: it differs from the hand-drawn fonts, so a tag does not pass for part of the drawing. */
export const TAG_FONT = 6;
const LINE_HEIGHT = 1.25;
const ADAPTIVE_RADIUS = 3;

export interface Ink {
  strokeColor: string;
  strokeWidth?: number;
  strokeStyle?: "dashed" | "dotted";
  backgroundColor?: string;
  opacity?: number;
}

/** Its records share a group, so that in the editor they move and go as one. */
export class Stencil {
  readonly #ids: IdPool;
  readonly #group: string;
  #count = 0;

  constructor(ids: IdPool, name: string) {
    this.#ids = ids;
    this.#group = ids.take(name);
  }

  #record(type: string, box: Box, fields: object): JsonObject {
    return {
      id: this.#ids.take(`${this.#group}-${++this.#count}`),
      type,
      x: box.left,
      y: box.top,
      width: widthOf(box),
      height: heightOf(box),
      angle: 0,
      backgroundColor: "transparent",
      fillStyle: "solid",
      strokeWidth: 1,
      strokeStyle: "solid",
      roughness: 0,
      opacity: 100,
      seed: 1,
      groupIds: [this.#group],
      frameId: null,
      index: null,
      ...fields,
    };
  }

  rectangle(box: Box, radius: number, ink: Ink): JsonObject {
    return this.#record("rectangle", box, { roundness: { type: ADAPTIVE_RADIUS, value: radius }, ...ink });
  }

  line(course: readonly Point[], ink: Ink): JsonObject {
    const [x, y] = course[0];
    const points = course.map((point) => [point[0] - x, point[1] - y]);
    return this.#record("line", boxAround(course), { x, y, points, ...ink });
  }

  /** One line, in the middle of the box. */
  text(text: string, box: Box, fontSize: number, strokeColor: string): JsonObject {
    const height = fontSize * LINE_HEIGHT;
    return this.#record("text", box, {
      y: box.top + (heightOf(box) - height) / 2,
      height,
      text,
      originalText: text,
      fontFamily: TAG_FONT,
      fontSize,
      lineHeight: LINE_HEIGHT,
      textAlign: "center",
      verticalAlign: "top",
      strokeColor,
    });
  }
}
