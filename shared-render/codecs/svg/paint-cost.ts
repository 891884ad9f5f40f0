/**
 * Estimates what resvg will need to paint an SVG, from its simplified form, because a running wasm call can be neither
 * stopped nor held to a memory limit. The unit of work is about one blended pixel; the weights are rough measurements.
 */
import { type Box, boxAt, heightOf, intersection, NOWHERE, overlaps, union, widthOf } from "../../geometry/box.ts";
import { compose, type Matrix, stretchOf } from "../../geometry/matrix.ts";
import type { Size } from "../image.ts";
import { referencedIds } from "./css.ts";
import { filterCostPerPixel } from "./filter-cost.ts";
import { areaOrZero, matrixIn, rectangleOf, transformedBox, unitsIn, viewBoxMatrix } from "./outlines.ts";
import { pathCost } from "./path-cost.ts";
import { allElements, childElements, createElement, numbersIn, type XmlElement } from "./tree.ts";

const CANVAS_PIXEL = 3;
const IMAGE_PIXEL = 25;
const LAYER_PIXEL = 8;
const ELEMENT = 60;
/** resvg keeps a layer's pixels up to this many canvases beyond the canvas. */
const LAYER_REACH = 2;
const LAYER_ATTRIBUTES = ["opacity", "clip-path", "mask", "filter", "style"];

/** Where something is painted. */
interface Surface {
  toPixels: Matrix;
  pixels: Box;
  /** What shows in the end. Unknown under a filter, which can move anything into view. */
  visible: Box | undefined;
}

interface Painted {
  /** In the parent's units. */
  box: Box;
  /** The most pixels held at once. */
  memory: number;
}

/** How often an image is drawn, and the largest size in pixels. */
export interface ImageUse extends Size {
  count: number;
}

export class PaintCost {
  work: number;
  readonly memory: number;
  /** By the image's address. */
  readonly imageUses = new Map<string, ImageUse>();
  /** Layers that lie wholly off the canvas, on which resvg may panic. */
  readonly unseenLayers = new Set<XmlElement>();
  readonly #definitions = new Map<string | undefined, XmlElement>();
  /** Where resvg writes the elements that filters show. It does not always say which filter shows which. */
  readonly #shownByFilters: XmlElement;
  #isInFilter = false;
  readonly #reach: Box;
  readonly #maxWork: number;

  /** Stops counting at `maxWork`. */
  constructor(root: XmlElement, size: Size, maxWork: number) {
    const definitions = childElements(root).filter(({ name }) => name === "defs");
    for (const each of definitions.flatMap(childElements)) this.#definitions.set(each.attributes.get("id"), each);
    this.#shownByFilters = createElement("g", {}, definitions.flatMap(childElements));
    const canvas = boxAt(0, 0, size.width, size.height);
    this.#reach = transformedBox(
      [2 * LAYER_REACH, 0, 0, 2 * LAYER_REACH, -LAYER_REACH * size.width, -LAYER_REACH * size.height],
      canvas,
    );
    this.#maxWork = maxWork;
    this.work = CANVAS_PIXEL * areaOrZero(canvas);
    const { memory } = this.#children(root, { toPixels: viewBoxMatrix(root, size), pixels: canvas, visible: canvas });
    this.memory = 2 * areaOrZero(canvas) + memory;
    // An element inside a filter has no position of its own.
    for (const each of allElements(root)) if (each.name === "feImage") this.#recordImage(each, size);
  }

  #referenced({ attributes }: XmlElement, name: string): XmlElement[] {
    return referencedIds(attributes.get(name) ?? "").flatMap((id) => this.#definitions.get(id) ?? []);
  }

  #children(parent: XmlElement, surface: Surface): Painted {
    const all = { box: NOWHERE, memory: 0 };
    for (const child of childElements(parent)) {
      if (!(this.work <= this.#maxWork)) break;
      const { box, memory } = this.#element(child, surface);
      all.box = union(all.box, box);
      all.memory = Math.max(all.memory, memory);
    }
    return all;
  }

  #element(element: XmlElement, outer: Surface): Painted {
    const matrix = matrixIn(element, "transform");
    const surface = { ...outer, toPixels: compose(outer.toPixels, matrix) };
    this.work += ELEMENT;
    let painted: Painted = { box: NOWHERE, memory: 0 };
    if (element.name === "path") painted = this.#path(element, surface);
    else if (element.name === "image") painted = this.#image(element, surface);
    else if (element.name === "g") {
      const isLayer = LAYER_ATTRIBUTES.some((name) => element.attributes.has(name));
      painted = isLayer ? this.#layer(element, surface) : this.#children(element, surface);
    }
    return { box: transformedBox(matrix, painted.box), memory: painted.memory };
  }

  #recordImage({ attributes }: XmlElement, size: Size): void {
    const href = attributes.get("href") ?? "";
    const { width, height, count } = this.imageUses.get(href) ?? { width: 1, height: 1, count: 0 };
    this.imageUses.set(href, {
      width: Math.max(width, size.width),
      height: Math.max(height, size.height),
      count: count + 1,
    });
  }

  #image(image: XmlElement, { toPixels, pixels }: Surface): Painted {
    const box = rectangleOf(image);
    const [across, down] = stretchOf(toPixels);
    this.#recordImage(image, { width: across * widthOf(box), height: down * heightOf(box) });
    this.work += IMAGE_PIXEL * areaOrZero(intersection(transformedBox(toPixels, box), pixels));
    return { box, memory: 0 };
  }

  #path(path: XmlElement, surface: Surface): Painted {
    const serverOf = (paint: string): XmlElement | undefined => this.#referenced(path, paint)[0];
    const { filled, box, work, memory } = pathCost(path, surface.toPixels, surface.pixels, serverOf);
    this.work += work;
    const tiles = ["fill", "stroke"]
      .map(serverOf)
      .map((server) => (server?.name === "pattern" ? this.#tile(server, filled, surface) : 0));
    return { box, memory: memory + Math.max(...tiles) };
  }

  /** A pattern's tile is painted whole for each use, however little of it shows. */
  #tile(pattern: XmlElement, box: Box, { toPixels }: Surface): number {
    const tile = transformedBox(unitsIn(pattern, "patternUnits", box, true), rectangleOf(pattern));
    const size = { width: widthOf(tile), height: heightOf(tile) };
    const [across, down] = stretchOf(compose(toPixels, matrixIn(pattern, "patternTransform")));
    const [a, , , d] = pattern.attributes.has("viewBox")
      ? viewBoxMatrix(pattern, size)
      : unitsIn(pattern, "patternContentUnits", box, false);
    const [left = 0, top = 0] = numbersIn(pattern, "viewBox");
    const pixels = boxAt(0, 0, size.width * across, size.height * down);
    this.work += areaOrZero(pixels);
    const content: Matrix = [a * across, 0, 0, d * down, -left * a * across, -top * d * down];
    return areaOrZero(pixels) + this.#children(pattern, { toPixels: content, pixels, visible: undefined }).memory;
  }

  /** Clips and masks are painted as a layer of the same size, and may have clips and masks of their own. */
  #stencils(owner: XmlElement, box: Box, layer: Surface): number {
    let memory = 0;
    for (const stencil of [...this.#referenced(owner, "clip-path"), ...this.#referenced(owner, "mask")]) {
      const units = unitsIn(stencil, stencil.name === "mask" ? "maskContentUnits" : "clipPathUnits", box, false);
      const toPixels = compose(compose(layer.toPixels, matrixIn(stencil, "transform")), units);
      const clipped = childElements(stencil).filter(({ attributes }) => attributes.has("clip-path"));
      this.work += LAYER_PIXEL * areaOrZero(layer.pixels) * (1 + clipped.length);
      const inside = this.#children(stencil, { toPixels, pixels: layer.pixels, visible: undefined }).memory;
      memory = Math.max(memory, 1.25 * areaOrZero(layer.pixels) + inside + this.#stencils(stencil, box, layer));
    }
    return memory;
  }

  #filterImages(filter: XmlElement, surface: Surface): number {
    let memory = 0;
    for (const { name, attributes } of childElements(filter)) {
      if (name !== "feImage" || !attributes.get("href")?.startsWith("#")) continue;
      if (this.#isInFilter) this.work = Infinity;
      this.#isInFilter = true;
      memory = Math.max(memory, this.#children(this.#shownByFilters, surface).memory);
      this.#isInFilter = false;
    }
    return memory;
  }

  #layer(group: XmlElement, { toPixels, visible }: Surface): Painted {
    const filters = this.#referenced(group, "filter");
    const inner = this.#children(group, {
      toPixels,
      pixels: this.#reach,
      visible: filters.length > 0 ? undefined : visible,
    });
    let box = filters.length > 0 ? NOWHERE : inner.box;
    let filterMemory = 0;
    for (const filter of filters) {
      const region = transformedBox(unitsIn(filter, "filterUnits", inner.box, true), rectangleOf(filter));
      const area = areaOrZero(transformedBox(toPixels, region));
      const scale = Math.max(...stretchOf(compose(toPixels, unitsIn(filter, "primitiveUnits", inner.box, false))));
      this.work += area * filterCostPerPixel(filter, scale);
      const shown = this.#filterImages(filter, {
        toPixels,
        pixels: transformedBox(toPixels, region),
        visible: undefined,
      });
      // Every primitive's result is kept until the filter ends.
      filterMemory = Math.max(filterMemory, area * (childElements(filter).length + 2) + shown);
      box = union(box, region);
    }
    const onCanvas = transformedBox(toPixels, box);
    if (visible && !overlaps(onCanvas, visible)) this.unseenLayers.add(group);
    const pixels = intersection(onCanvas, this.#reach);
    this.work += LAYER_PIXEL * areaOrZero(pixels);
    const stencilMemory = this.#stencils(group, inner.box, { toPixels, pixels, visible });
    return { box, memory: areaOrZero(pixels) + Math.max(inner.memory, filterMemory, stencilMemory) };
  }
}
