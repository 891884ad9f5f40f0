import { childElements, numbersIn, type XmlElement } from "./tree.ts";

/** In the units of `paint-cost.ts`, for each pixel of the filter's region. */
const PLAIN_PRIMITIVE = 12;
const BLUR = 30;
const LIGHTING = 40;
const OCTAVE = 40;
const KERNEL_CELL = 2;

function primitiveCost(primitive: XmlElement, pixelsPerUnit: number): number {
  switch (primitive.name) {
    case "feGaussianBlur":
    case "feDropShadow":
      return BLUR;
    case "feDiffuseLighting":
    case "feSpecularLighting":
      return LIGHTING;
    case "feTurbulence":
      return OCTAVE * (1 + (numbersIn(primitive, "numOctaves")[0] ?? 1));
    case "feConvolveMatrix":
      return PLAIN_PRIMITIVE + KERNEL_CELL * numbersIn(primitive, "kernelMatrix").length;
    case "feMorphology":
      return numbersIn(primitive, "radius").reduce(
        (cells, radius) => cells * (2 * radius * pixelsPerUnit + 2),
        KERNEL_CELL,
      );
    default:
      return PLAIN_PRIMITIVE * (1 + childElements(primitive).length / 2);
  }
}

export function filterCostPerPixel(filter: XmlElement, pixelsPerUnit: number): number {
  return childElements(filter).reduce((sum, primitive) => sum + primitiveCost(primitive, pixelsPerUnit), 0);
}
