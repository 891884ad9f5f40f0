/** Finds the rules of a style sheet that may apply to an element. What it does not understand is taken to match. */
import { cssRules } from "./css.ts";
import { allElements, textOf, type XmlElement } from "./tree.ts";

interface Compound {
  tag: string | undefined;
  id: string | undefined;
  className: string | undefined;
  /** Whether the compound before it must match the parent, rather than any ancestor. */
  isChild: boolean;
}

const MOST_STEPS = 20_000_000;

function parseSelector(selector: string): Compound[] {
  const tokens = selector.replace(/\[[^[\]]*\]|\([^()]*\)/g, ":any").match(/[>+~]|[^\s>+~]+/g) ?? [];
  const compounds: Compound[] = [];
  let isChild = false;
  for (const token of tokens) {
    // Siblings are not looked at: the element takes their place in the selector.
    if (token === "+" || token === "~") isChild = compounds.pop()?.isChild ?? false;
    else if (token === ">") isChild = true;
    else {
      const [tag, id, className] = [/^([^.#:*]+)/, /#([^.#:]+)/, /\.([^.#:]+)/].map((part) => part.exec(token)?.[1]);
      compounds.push({ tag, id, className, isChild });
      isChild = false;
    }
  }
  return compounds;
}

/** An element as selectors see it. */
export interface Subject {
  element: XmlElement;
  classes: string[];
  parent: Subject | undefined;
}

export function subjectOf(element: XmlElement, parent: Subject | undefined): Subject {
  return { element, classes: element.attributes.get("class")?.split(/\s+/) ?? [], parent };
}

export class StyleSheet {
  readonly #rules: { compounds: Compound[]; declarations: string }[];
  /** How much matching has been done. Every way of matching is tried, as a matcher that fails would. */
  steps = 0;

  constructor(root: XmlElement) {
    this.#rules = allElements(root)
      .flatMap((element) => (element.name === "style" ? cssRules(textOf(element)) : []))
      .filter(({ selectors }) => !selectors.startsWith("@"))
      .flatMap(({ selectors, declarations }) =>
        selectors.split(",").map((each) => ({ compounds: parseSelector(each), declarations })),
      );
  }

  #matches(compounds: Compound[], index: number, { element, classes, parent }: Subject): boolean {
    this.steps += 1 + (classes.length >> 3);
    if (this.steps > MOST_STEPS) throw new Error("the SVG's style sheets take too long to apply");
    if (index < 0) return true;
    const { tag, id, className, isChild } = compounds[index];
    if (tag && tag !== element.name) return false;
    if ((className && !classes.includes(className)) || (id && id !== element.attributes.get("id"))) return false;
    let found = index === 0;
    for (let above = parent; above && index > 0; above = isChild ? undefined : above.parent) {
      found = this.#matches(compounds, index - 1, above) || found;
    }
    return found;
  }

  /** The declarations that may apply, in the sheet's order. */
  declarationsFor(subject: Subject): string[] {
    const found: string[] = [];
    for (const { compounds, declarations } of this.#rules) {
      if (!this.#matches(compounds, compounds.length - 1, subject)) continue;
      this.steps += declarations.length >> 2;
      found.push(declarations);
    }
    return found;
  }
}
