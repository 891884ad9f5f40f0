/** resvg draws no HTML, in which Mermaid and draw.io put their labels. So they are set here, as outlines. */
import type { Typesetter } from "../../text/typesetter.ts";
import type { DecodeContext } from "../image.ts";
import { Cascade } from "./cascade.ts";
import { Label } from "./label.ts";
import { familyOf, shownText } from "./lettering.ts";
import { allSubjects, type Subject, subjectOf } from "./selectors.ts";
import { parseLength } from "./size.ts";
import { allElements, childElements, createElement, textOf, type XmlElement, type XmlNode } from "./tree.ts";

const NON_LABEL_ELEMENT = /^(?:img|svg|table|ul|ol|dl|hr|h\d|blockquote)$/;

function boxOf({ attributes }: XmlElement): (number | undefined)[] {
  return ["x", "y", "width", "height"].map((name) => parseLength(attributes.get(name) ?? "0"));
}

function toOutlines(subject: Subject, cascade: Cascade, typesetter: Typesetter): XmlElement {
  const { element } = subject;
  const [x = 0, y = 0, width = 0, height = 0] = boxOf(element);
  if (!(width > 0 && height > 0)) return createElement("g", {});
  const label = new Label(subject, width, cascade, typesetter);
  // Tables and flexible boxes are how a label is centred, or measured to fit.
  const isCentred = childElements(element).some((child) =>
    /table|flex|inline-block/.test(cascade.styleOf(subjectOf(child, subject)).display ?? ""),
  );
  const top = y + (isCentred ? (height - label.height) / 2 : 0);
  const content = createElement("g", { transform: `translate(${x} ${top})` }, label.shapes);
  return { ...element, name: "g", children: [content] };
}

export async function replaceForeignObjects(root: XmlElement, { typesetter, warnings }: DecodeContext): Promise<void> {
  const labels = allSubjects(root, "foreignObject");
  if (labels.length === 0) return;
  const cascade = new Cascade(root);
  await typesetter.prepare(
    labels
      .flatMap((label) => allSubjects(label.element, undefined, label.parent))
      .map((subject) => ({
        text: shownText(subject.element.children.filter((child) => typeof child === "string").join(" "), true),
        family: familyOf(cascade.styleOf(subject)),
      })),
  );
  const replacements = new Map<XmlNode, XmlElement[]>();
  for (const label of labels) {
    const { element } = label;
    // draw.io places its labels by margins in a box that fills the picture, and has a fallback for them.
    const isLaidOut = !boxOf(element).includes(undefined);
    if (isLaidOut ? allElements(element).some(({ name }) => NON_LABEL_ELEMENT.test(name)) : textOf(element).trim()) {
      warnings.add("HTML inside an SVG image is shown as plain text, except in SVG output.");
    }
    const outlines = isLaidOut ? [toOutlines(label, cascade, typesetter)] : [];
    // It would make a `<switch>` pass over the label.
    for (const { attributes } of outlines) attributes.delete("requiredExtensions");
    replacements.set(element, outlines);
  }
  for (const parent of allElements(root)) {
    parent.children = parent.children.flatMap((child) => replacements.get(child) ?? child);
  }
}
