/** Finds the rules of a style sheet that may apply to an element. What it does not understand is taken to match. */
import { cssRules } from "./css.ts";
import { allElements, childElements, textOf, type XmlElement } from "./tree.ts";

interface Compound {
  tag: string | undefined;
  id: string | undefined;
  classNames: string[];
  /** Whether the compound before it must match the parent, rather than any ancestor. */
  isChild: boolean;
}

const MAX_STEPS = 20_000_000;

function parseSelector(selector: string): Compound[] {
  const tokens = selector.replace(/\[[^[\]]*\]|\([^()]*\)/g, ":any").match(/[>+~]|[^\s>+~]+/g) ?? [];
  const compounds: Compound[] = [];
  let isChild = false;
  for (const token of tokens) {
    // Siblings are not looked at: the element takes their place in the selector.
    if (token === "+" || token === "~") isChild = compounds.pop()?.isChild ?? false;
    else if (token === ">") isChild = true;
    else {
      const [tag, id] = [/^([^.#:*]+)/, /#([^.#:]+)/].map((part) => part.exec(token)?.[1]);
      compounds.push({ tag, id, classNames: token.match(/(?<=\.)[^.#:]+/g) ?? [], isChild });
      isChild = false;
    }
  }
  return compounds;
}

/** Its specificity, or nothing if it has a part that is not understood. */
function rankOf(selector: string, compounds: Compound[]): number | undefined {
  if (/[:[+~]/.test(selector)) return undefined;
  return compounds.reduce(
    (rank, { tag, id, classNames }) => rank + (id ? 1e6 : 0) + 1e3 * classNames.length + (tag ? 1 : 0),
    0,
  );
}

interface Rule {
  compounds: Compound[];
  rank: number | undefined;
  declarations: string;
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

/** The outermost elements of this name, or else all, from `element` down. */
export function allSubjects(element: XmlElement, name: string | undefined, parent?: Subject): Subject[] {
  const found: Subject[] = [];
  const visit = (subject: Subject): void => {
    if (name === undefined || name === subject.element.name) found.push(subject);
    if (name !== subject.element.name)
      for (const child of childElements(subject.element)) visit(subjectOf(child, subject));
  };
  visit(subjectOf(element, parent));
  return found;
}

export class StyleSheet {
  readonly #rules: Rule[];
  /** How much matching has been done. Every way of matching is tried, as a matcher that fails would. */
  steps = 0;

  constructor(root: XmlElement) {
    this.#rules = allElements(root)
      .flatMap((element) => (element.name === "style" ? cssRules(textOf(element)) : []))
      .filter(({ selectors }) => !selectors.startsWith("@"))
      .flatMap(({ selectors, declarations }) =>
        selectors.split(",").map((selector) => {
          const compounds = parseSelector(selector);
          return { compounds, rank: rankOf(selector, compounds), declarations };
        }),
      );
  }

  #matches(compounds: Compound[], index: number, { element, classes, parent }: Subject): boolean {
    this.steps += 1 + (classes.length >> 3);
    if (this.steps > MAX_STEPS) throw new Error("the SVG's style sheets take too long to apply");
    if (index < 0) return true;
    const { tag, id, classNames, isChild } = compounds[index];
    this.steps += (classNames.length * classes.length) >> 3;
    if (tag && tag !== element.name) return false;
    if (id && id !== element.attributes.get("id")) return false;
    if (!classNames.every((name) => classes.includes(name))) return false;
    let found = index === 0;
    for (let above = parent; above && index > 0; above = isChild ? undefined : above.parent) {
      found = this.#matches(compounds, index - 1, above) || found;
    }
    return found;
  }

  #rulesFor(subject: Subject): Rule[] {
    return this.#rules.filter(({ compounds, declarations }) => {
      const applies = this.#matches(compounds, compounds.length - 1, subject);
      if (applies) this.steps += declarations.length >> 2;
      return applies;
    });
  }

  /** The declarations that may apply, in the sheet's order. */
  declarationsFor(subject: Subject): string[] {
    return this.#rulesFor(subject).map(({ declarations }) => declarations);
  }

  /** The declarations that surely apply, with those that win last. */
  rankedFor(subject: Subject): string[] {
    return this.#rulesFor(subject)
      .filter(({ rank }) => rank !== undefined)
      .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
      .map(({ declarations }) => declarations);
  }
}
