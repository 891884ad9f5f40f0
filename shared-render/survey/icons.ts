/** Finds what a reader sees as one picture: an icon or a logo made of a group's parts, or a single closed line. */

import { type Box, centerOf, heightOf, NOWHERE, union, widthOf } from "../geometry/box.ts";
import { extentOf, MAX_ICON_SIZE } from "../layout/placement.ts";
import { append } from "../lists.ts";
import { toList } from "../read/fields.ts";
import { isLoop } from "../read/linear-element.ts";
import type { SceneElement, TextElement } from "../read/scene.ts";
import { type Body, bodyAt } from "./body.ts";

/** The box around its parts other than texts. `element` is the first of those. */
export interface Icon extends Body {
  element: SceneElement;
  /** Always 0, since its parts are painted at different times. */
  order: number;
  /** The first texts and labels of its group. */
  texts: TextElement[];
}

/** These bound the work on groups of any size. */
const MAX_DEPTH = 8;
const MAX_TEXTS = 20;

function iconOf(members: readonly SceneElement[]): Icon | undefined {
  const first = members.find(({ type }) => type !== "text");
  const texts: TextElement[] = [];
  let box: Box = NOWHERE;
  for (const element of members) {
    const text = element.type === "text" ? element : element.label;
    if (text && texts.length < MAX_TEXTS) texts.push(text);
    if (text !== element) box = union(box, extentOf(element));
  }
  const isDiagram = texts.length > 1 || members.some(({ type }) => type === "arrow");
  if (!first || (isDiagram && Math.max(widthOf(box), heightOf(box)) > MAX_ICON_SIZE)) return undefined;
  return Object.assign(bodyAt("rectangle", centerOf(box), widthOf(box), heightOf(box), 0), {
    element: first,
    order: 0,
    texts,
  });
}

/** The id of an element's group, counted from 1 for the outermost. A closed line is a group by itself. */
function groupAt(element: SceneElement, depth: number): unknown {
  if (depth === 1 && element.isGrouped) return element.groupId;
  const ids = element.isGrouped ? toList(element.record.groupIds) : [];
  if (depth <= ids.length) return ids[ids.length - depth];
  return element.type === "line" && isLoop(element.points) ? element : undefined;
}

/** An element's icon is its outermost group that is no diagram. */
export class Icons {
  readonly #byGroup = new Map<unknown, Icon>();

  constructor(elements: readonly SceneElement[]) {
    this.#search(elements, 1);
  }

  #search(elements: readonly SceneElement[], depth: number): void {
    const groups = new Map<unknown, SceneElement[]>();
    for (const element of elements) {
      const group = groupAt(element, depth);
      if (group !== undefined) append(groups, group, element);
    }
    for (const [group, members] of groups) {
      const icon = iconOf(members);
      if (icon) this.#byGroup.set(group, icon);
      else if (depth < MAX_DEPTH) this.#search(members, depth + 1);
    }
  }

  get all(): Icon[] {
    return [...this.#byGroup.values()];
  }

  of(part: SceneElement): Icon | undefined {
    let icon: Icon | undefined;
    for (let depth = 1; !icon && depth <= MAX_DEPTH; depth++) icon = this.#byGroup.get(groupAt(part, depth));
    return icon;
  }
}
