/** A picture in words, for screen readers, search and programs that cannot see. It tells only of what shows. */

import type { SceneDocument } from "../containers/document.ts";
import { around, type Box, heightOf } from "../geometry/box.ts";
import { IdPool } from "../read/id-pool.ts";
import { isEmbed, isFrame, isLinear } from "../read/scene.ts";
import { type Shape, Survey } from "../survey/index.ts";
import type { Typesetter } from "../text/typesetter.ts";
import type { Visibility } from "../visibility/index.ts";
import type { Warnings } from "../warnings.ts";
import { findEdges } from "./edges.ts";
import { Nodes } from "./nodes.ts";
import { countsByType, type DescribedNode, type Graph, outlineOf, summaryOf } from "./wording.ts";

export interface Description extends Graph {
  /** All of it, as an outline. */
  text: string;
  /** A few sentences, as in an SVG's `<desc>`. Never empty. */
  summary: string;
}

/** What drawing a scene has found out. */
export interface ShownPicture {
  document: SceneDocument;
  visibility: Visibility;
  typesetter: Typesetter;
}

/** Neighbours looked at. An ordinary drawing needs fewer than ten for each element. */
const WORK_PER_ELEMENT = 60;
const MIN_WORK = 20_000;
/** Arrows that start within this many pixels of one height are read from the left. */
const SAME_ROW = 15;

/** In rows from the top, each from the left. */
function inReadingOrder<Item extends { box: Box }>(items: Item[]): Item[] {
  const rows: Item[][] = [];
  let rowEnd = -Infinity;
  for (const item of items.sort((a, b) => a.box.top - b.box.top)) {
    const middle = item.box.top + heightOf(item.box) / 2;
    const startsRow = item.box.top >= rowEnd;
    if (startsRow) rows.push([]);
    rowEnd = startsRow ? middle : Math.min(rowEnd, middle);
    rows[rows.length - 1].push(item);
  }
  return rows.flatMap((row) => row.sort((a, b) => a.box.left - b.box.left));
}

/** A summary does not say what loose texts lie in, and so saves the search. */
function graphOf(
  { document, visibility, typesetter }: ShownPicture,
  form: "whole" | "summary",
): Graph & { isCut: boolean; ownLabels: Set<string> } {
  // A label comes right after what it labels.
  const elements = visibility.elements.filter((element, at, all) => at === 0 || all[at - 1].label !== element);
  const survey = new Survey(document, elements, typesetter, MIN_WORK + WORK_PER_ELEMENT * elements.length);
  const nodes = new Nodes(survey, visibility);
  const edges = findEdges(survey, nodes);
  nodes.assignContainerTitles();
  for (const text of survey.texts) {
    const words = text.owner && isLinear(text.owner) && nodes.lineLabels.get(text.owner);
    if (words) nodes.loose.set(text, words);
  }

  const ordered = inReadingOrder([...nodes.labels.keys()]);
  const ids = new Map<Shape | undefined, string>();
  const taken = new IdPool([]);
  for (const shape of ordered) ids.set(shape, taken.take(survey.idOf(shape.element)));
  const parentOf = (shape: Shape): string | undefined => ids.get(nodes.parentOf(shape));
  const nodeOf = (shape: Shape): DescribedNode => ({
    id: ids.get(shape) ?? "",
    type: shape.element.type,
    label: nodes.labels.get(shape) ?? "",
    parent: parentOf(shape),
  });
  // Messages between lifelines are read from the top, and so are most flows.
  const starts = inReadingOrder(edges.map((edge) => ({ edge, box: around(edge.line.ends[0], SAME_ROW) })));
  const texts = inReadingOrder([...nodes.loose.keys()]);
  const isHeading = texts.length > 0 && ordered.every(({ box }) => box.top >= texts[0].center[1]);
  // A single letter that only lies on a shape, or labels a part of an icon, belongs to the picture.
  const ownLabels = ordered.flatMap((shape) => {
    const [{ element }, words = ""] = [shape, nodes.labels.get(shape)];
    const [isLong, standsAlone] = [words.length > 1, !survey.iconOf(element)];
    return (element.label ? isLong || standsAlone : isLong && standsAlone) ? words : [];
  });
  return {
    ownLabels: new Set(ownLabels),
    heading: isHeading ? nodes.loose.get(texts[0]) : undefined,
    nodes: ordered.map(nodeOf),
    edges: starts
      .filter(({ edge }) => ids.has(edge.from) && ids.has(edge.to))
      .map(({ edge: { line, from, to, label, direction, isInferred } }) => ({
        id: survey.idOf(line.element),
        from: ids.get(from) ?? "",
        to: ids.get(to) ?? "",
        label,
        direction,
        inferred: isInferred,
      })),
    texts: texts.map((text) => ({
      id: survey.idOf(text.element.id === "" ? (text.owner ?? text.element) : text.element),
      text: nodes.loose.get(text) ?? "",
      parent: form === "whole" ? parentOf(text) : undefined,
    })),
    isCut: survey.allowance.left < 0 || visibility.isIncomplete,
  };
}

export function describePicture(view: ShownPicture, warnings: Warnings): Description {
  const { isCut, ownLabels, ...graph } = graphOf(view, "whole");
  if (isCut) warnings.add("Too many elements lie on top of each other, so the description is incomplete.");
  const { elements } = view.visibility;
  return { text: outlineOf(graph, elements), summary: summaryOf(graph, elements, ownLabels), ...graph };
}

/** The short form, or nothing if the picture is empty or its title has all its words, as a badge's does. */
export function summarizePicture(view: ShownPicture, title: string): string {
  const { elements } = view.visibility;
  const texts = elements.filter((element) => element.type === "text");
  if (elements.length === 0 || (texts.length > 0 && texts.every(({ text }) => title.includes(text)))) return "";
  const hasWords = texts.length > 0 || elements.some((element) => isFrame(element) || isEmbed(element));
  if (!hasWords) return countsByType(elements);
  const graph = graphOf(view, "summary");
  return summaryOf(graph, elements, graph.ownLabels);
}
