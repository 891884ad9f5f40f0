/** Finds what a reader sees as one picture: an icon or a logo made of a group's parts, or a single closed line. */
import { placementOf } from "../draw/context.ts";
import { isLoop } from "../draw/rough.ts";
import {
  type Box,
  boxAround,
  boxAt,
  centerOf,
  heightOf,
  NOWHERE,
  transformBox,
  union,
  widthOf,
} from "../geometry/box.ts";
import { toList } from "../read/fields.ts";
import type { SceneElement } from "../read/scene.ts";
import { type Body, bodyAt } from "./body.ts";

/** The box around its parts other than texts. `element` is the first of those. */
export interface Icon extends Body {
  element: SceneElement;
  order: number;
  /** The texts and labels of its group. */
  texts: SceneElement[];
}

interface Group {
  box: Box;
  texts: SceneElement[];
  hasArrow: boolean;
}

/** A larger group is a grouped diagram if it has an arrow or several texts. */
const MAX_ICON_SIZE = 200;

function extentOf(element: SceneElement): Box {
  const box = "points" in element ? boxAround(element.points) : boxAt(0, 0, element.width, element.height);
  return transformBox(placementOf(element, box), box);
}

/** From the innermost to the outermost. A closed line is a group by itself. */
function groupsOf(element: SceneElement): unknown[] {
  if (element.isGrouped) return toList(element.record.groupIds);
  return element.type === "line" && isLoop(element.points) ? [element] : [];
}

function isIcon({ box, texts, hasArrow }: Group): boolean {
  return box !== NOWHERE && (Math.max(widthOf(box), heightOf(box)) <= MAX_ICON_SIZE || (texts.length < 2 && !hasArrow));
}

/** The icon that each part belongs to, texts included. */
export function findIcons(elements: readonly SceneElement[]): Map<SceneElement, Icon> {
  const groups = new Map<unknown, Group>();
  const memberships = elements.map((element) => {
    const ids = groupsOf(element);
    const text = element.type === "text" ? element : element.label;
    const box = ids.length > 0 && text !== element && extentOf(element);
    return ids.map((id) => {
      const group = groups.get(id) ?? { box: NOWHERE, texts: [], hasArrow: false };
      groups.set(id, group);
      if (text) group.texts.push(text);
      if (box) group.box = union(group.box, box);
      group.hasArrow ||= element.type === "arrow";
      return group;
    });
  });
  const made = new Map<Group, Icon>();
  const icons = new Map<SceneElement, Icon>();
  elements.forEach((element, order) => {
    const group = memberships[order].findLast(isIcon);
    if (!group) return;
    const { box, texts } = group;
    const icon = made.get(group) ?? {
      ...bodyAt("rectangle", centerOf(box), widthOf(box), heightOf(box), 0),
      element,
      order,
      texts,
    };
    if (icon.element.type === "text") icon.element = element;
    made.set(group, icon);
    icons.set(element, icon);
  });
  return icons;
}
