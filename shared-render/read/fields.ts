import { BLACK, type Color, parseColor, TRANSPARENT, toHex } from "../color.ts";
import { isObject, type JsonObject } from "../containers/document.ts";
import { quote } from "../errors.ts";
import type { Point } from "../geometry/matrix.ts";
import type { Budget } from "../limits.ts";
import type { FamilyCatalog } from "../text/family-catalog.ts";
import type { Warnings } from "../warnings.ts";
import type { Complaint } from "./scene.ts";

/** What the reading of one document shares. */
export interface ReadContext {
  budget: Budget;
  warnings: Warnings;
  /** By message, since a field may be read twice. */
  complaints: Map<string, Complaint>;
  colors: Map<unknown, Color | undefined>;
  families: FamilyCatalog;
}

/** Thrown for an element that cannot be drawn. It costs that element and a warning. */
export class BrokenElement extends Error {}

/** Beyond this, a double no longer holds a position to a thousandth of a pixel. */
export const MAX_COORDINATE = 1e12;
/** No size or distance inside one element is larger. */
export const MAX_LENGTH = 1e7;

const CONTROL_CHARACTERS = /[^\P{Cc}\n]|[\ufffe\uffff]/gu;
const NEEDS_CLEANING = /[^\n -~]/;

/** A finite number, from a number or from its text. */
export function toNumber(value: unknown): number | undefined {
  const number = typeof value === "string" && value.trim() !== "" ? Number(value.replace(/px$/, "")) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

export function toList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function toId(value: unknown): string | undefined {
  return (typeof value === "string" && value !== "") || typeof value === "number" ? String(value) : undefined;
}

/** Text that any output format can hold, with the one line break and the spaces that a canvas would draw. */
export function cleanText(text: string): string {
  if (!NEEDS_CLEANING.test(text)) return text;
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/[\t\v\f\u2028\u2029]/g, " ")
    .replace(CONTROL_CHARACTERS, "")
    .toWellFormed();
}

function toPoint(value: unknown): Point | undefined {
  const isPair = Array.isArray(value);
  if (!isPair && !isObject(value)) return undefined;
  const x = toNumber(isPair ? value[0] : value.x);
  const y = toNumber(isPair ? value[1] : value.y);
  if (x === undefined || y === undefined) return undefined;
  // Points are most of a large drawing, so a sound one is shared with the document. Nothing may change it.
  return isPair && value.length === 2 && value[0] === x && value[1] === y ? (value as Point) : [x, y];
}

function isUnset(value: unknown): value is undefined | null | "" {
  return value === undefined || value === null || value === "";
}

/** Reads the fields of one element. An unset field gives `undefined`; so does a bad one, with a warning. */
export class Fields {
  readonly raw: JsonObject;
  readonly context: ReadContext;
  readonly #subject: string | number;

  /** `subject` is how warnings name the record: an element's position in the file, or a phrase. */
  constructor(raw: JsonObject, subject: string | number, context: ReadContext) {
    this.raw = raw;
    this.#subject = subject;
    this.context = context;
  }

  /** `predicate` completes a sentence about the record. With a `kind`, the scene lists it as a complaint too. */
  warn(predicate: string, kind?: Complaint["kind"]): void {
    const [id, subject] = [toId(this.raw.id), this.#subject];
    const name = typeof subject === "string" ? subject : `Element ${id ? quote(id) : subject + 1}`;
    const message = `${name} ${predicate}.`;
    this.context.warnings.add(message);
    if (kind && typeof subject === "number") this.context.complaints.set(message, { position: subject, kind, message });
  }

  leaveOut(reason: string): void {
    this.warn(`is left out: ${reason}`, "left-out");
  }

  reject(name: string): undefined {
    this.warn(`has an unusable ${name}, ${quote(this.raw[name])}; the default is used`, "bad-value");
    return undefined;
  }

  number(name: string, largest: number = MAX_LENGTH): number | undefined {
    const value = this.raw[name];
    if (isUnset(value)) return undefined;
    const number = toNumber(value) ?? this.reject(name);
    if (number !== undefined && Math.abs(number) > largest) throw new BrokenElement(`its ${name} is beyond ${largest}`);
    return number;
  }

  positive(name: string): number | undefined {
    const number = this.number(name);
    return number !== undefined && number < 0 ? this.reject(name) : number || undefined;
  }

  flag(name: string): boolean {
    return this.raw[name] === true || this.raw[name] === "true";
  }

  text(name: string): string | undefined {
    const value = this.raw[name];
    if (value === undefined || value === null) return undefined;
    if (typeof value === "object") return this.reject(name);
    const text = String(value);
    this.context.budget.spend("characters", text.length);
    return cleanText(text);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.raw[name];
    if (isUnset(value)) return undefined;
    return choices.includes(value as Choice) ? (value as Choice) : this.reject(name);
  }

  /** A canvas ignores a colour that it cannot read and keeps the one it had, which is `unusable`. */
  color(name: string, unusable: Color = BLACK): Color | undefined {
    const value = this.raw[name];
    if (isUnset(value)) return undefined;
    if (value === "transparent" || value === "none") return TRANSPARENT;
    const { colors } = this.context;
    if (!colors.has(value)) colors.set(value, typeof value === "string" ? parseColor(value) : undefined);
    const color = colors.get(value);
    if (!color)
      this.warn(`has an unusable ${name}, ${quote(value)}; ${toHex(unusable)} is used, as in the editor`, "bad-value");
    return color ?? unusable;
  }

  /** The fields of a record that this one implies, such as its label. */
  implied(raw: JsonObject): Fields {
    return new Fields(raw, this.#subject, this.context);
  }

  /** The fields of an object inside this one, which may be missing. */
  within(name: string): Fields {
    const inner = this.raw[name];
    return this.implied(isObject(inner) ? { ...inner, id: this.raw.id } : {});
  }

  pair(name: string): Point | undefined {
    return isUnset(this.raw[name]) ? undefined : (toPoint(this.raw[name]) ?? this.reject(name));
  }

  points(): Point[] {
    const given = this.raw.points;
    if (!Array.isArray(given)) return [];
    this.context.budget.spend("points", given.length);
    const points: Point[] = [];
    for (const value of given) {
      const point = toPoint(value);
      if (!point) continue;
      if (Math.abs(point[0]) > MAX_LENGTH || Math.abs(point[1]) > MAX_LENGTH) {
        throw new BrokenElement(`a point is beyond ${MAX_LENGTH}`);
      }
      points.push(point);
    }
    if (points.length < given.length) this.warn("has points that are not two numbers; they are left out", "bad-value");
    return points;
  }
}
