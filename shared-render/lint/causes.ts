/** One misplaced arrow or shape breaks several rules. The first fault found names the cause, and takes in the others. */
import { overlaps, union } from "../geometry/box.ts";
import { append } from "../lists.ts";
import { isLinear, type SceneElement } from "../read/scene.ts";
import type { Fault, Part } from "./fault.ts";
import type { Inspection } from "./inspection.ts";
import type { RuleName } from "./names.ts";

/** How many of the other elements that a cause affects are named. */
const MAX_NAMED = 3;

function explains(first: Fault, fault: Fault, isSameRule: boolean): boolean {
  if (!first.scope) return !fault.scope;
  // The same mistake at both ends is one mistake.
  return overlaps(first.scope, fault.box) || (isSameRule && fault.scope !== undefined);
}

export class Causes {
  readonly #inspection: Inspection;
  readonly #firsts = new Map<unknown, { fault: Fault; rule: RuleName }[]>();
  /** For each first fault, its own elements and then those of the faults that it took in. */
  readonly #affected = new Map<Fault, { known: Set<SceneElement>; others: SceneElement[] }>();

  constructor(inspection: Inspection) {
    this.#inspection = inspection;
  }

  /** A line is the cause of all that it runs into, and so is a zone's label. Other faults are between two things. */
  #keysOf({ parts = [], cause }: Fault): unknown[] {
    if (cause !== undefined) return [cause];
    const things = parts.map((part) => this.#inspection.thingOf(part));
    const lines = things.filter(isLinear);
    const pair = things.map((thing) => this.#inspection.idOf(thing)).sort();
    const zoneLabels = parts.filter((part) => this.#inspection.isZoneLabel(part)).map(({ element }) => element);
    return [...zoneLabels, ...lines, ...(parts.length > 1 ? [JSON.stringify(pair)] : [])];
  }

  /** Whether an earlier fault has the same cause. That one then stands for both. */
  absorbs(fault: Fault, rule: RuleName): boolean {
    const keys = this.#keysOf(fault);
    const earlier = keys.flatMap((key) => this.#firsts.get(key) ?? []);
    const first = earlier.find((each) => explains(each.fault, fault, each.rule === rule))?.fault;
    const thingsOf = (parts: Part[] = []): SceneElement[] => parts.map((part) => this.#inspection.thingOf(part));
    if (!first) {
      if (keys.length > 0) append(this.#firsts, keys[0], { fault, rule });
      return false;
    }
    const affected = this.#affected.get(first) ?? { known: new Set(thingsOf(first.parts)), others: [] };
    this.#affected.set(first, affected);
    for (const thing of thingsOf(fault.parts)) {
      if (!affected.known.has(thing)) affected.others.push(thing);
      affected.known.add(thing);
    }
    first.elements.push(...fault.elements);
    if (first.scope && fault.scope) first.scope = union(first.scope, fault.scope);
    if (fault.severity === "error") first.severity = "error";
    return true;
  }

  messageOf(fault: Fault): string {
    const { others = [] } = this.#affected.get(fault) ?? {};
    if (others.length === 0) return fault.message;
    const names = others.slice(0, MAX_NAMED).map((element) => this.#inspection.name(element));
    const rest = others.length > MAX_NAMED ? ` and ${others.length - MAX_NAMED} more` : "";
    return `${fault.message} The same cause affects ${names.join(", ")}${rest}.`;
  }
}
