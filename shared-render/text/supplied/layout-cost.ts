/**
 * Estimates the most work that a font's layout rules can ask for one glyph. HarfBuzz cannot be stopped once it runs,
 * and a small table can list the same rules thousands of times. The unit is one comparison of glyphs.
 */
import { DamagedFont, type FontTables } from "../sfnt.ts";
import { Cursor } from "./cursor.ts";

type Kind = "ligature" | "context" | "chain" | "extension";

/** The lookup types that hold lists of rules, or point to them. Any other costs one search. */
const KINDS: Readonly<Record<string, Readonly<Record<number, Kind>>>> = {
  GSUB: { 4: "ligature", 5: "context", 6: "chain", 7: "extension" },
  GPOS: { 7: "context", 8: "chain", 9: "extension" },
};
const LOOKUP_LIST_AT = 8;
const LOOKUP_COST = 5;
/** How deep HarfBuzz follows a lookup that calls itself. */
const MAX_CALL_DEPTH = 64;
const MAX_READS = 300_000;

/** Rules are tried until one matches, and only that one calls other lookups. */
interface Cost {
  trying: number;
  calling: number;
}

function combine(costs: readonly Cost[], join: (a: number, b: number) => number): Cost {
  return costs.reduce(
    (all, { trying, calling }) => ({ trying: join(all.trying, trying), calling: Math.max(all.calling, calling) }),
    {
      trying: 1,
      calling: 0,
    },
  );
}

const add = (a: number, b: number): number => a + b;

function tableCost(table: Uint8Array, kinds: Readonly<Record<number, Kind>>): number {
  let reads = 0;
  const word = (at: number): number => new Cursor(table, at).u16();
  const list = <Item>(count: number, read: () => Item): Item[] => {
    reads += count + 1;
    if (reads > MAX_READS) throw new DamagedFont("it has too many layout rules");
    return Array.from({ length: count }, read);
  };
  /** Where the items start whose count and offsets are `skipped` bytes into the record at `start`. */
  const starts = (start: number, skipped: number = 0): number[] => {
    const cursor = new Cursor(table, start + skipped);
    return list(cursor.u16(), () => start + cursor.u16());
  };

  /** `implied` is how many glyphs of its input the rule leaves unlisted. */
  const ruleCost = (start: number, kind: Kind, implied: number): Cost => {
    if (kind === "ligature") return { trying: 1 + word(start + 2), calling: 0 };
    const cursor = new Cursor(table, start);
    let calls = 0;
    for (const unlisted of kind === "chain" ? [0, implied, 0] : [implied]) {
      const length = Math.max(cursor.u16() - unlisted, 0);
      if (kind === "context") calls = cursor.u16();
      cursor.take(2 * length);
    }
    const trying = (cursor.at - start) / 2;
    const called = list(kind === "chain" ? cursor.u16() : calls, () => lookupCost(cursor.uint(4) & 0xffff));
    return { trying, calling: called.reduce(add, 0) };
  };

  const subtableCost = (start: number, type: number): Cost => {
    const kind: Kind | undefined = kinds[type];
    if (kind === undefined) return { trying: 1, calling: 0 };
    if (kind === "extension") return subtableCost(start + new Cursor(table, start + 4).uint(4), word(start + 2));
    const format = word(start);
    if (format === 3) return ruleCost(start + 2, kind, 0);
    // A glyph selects one set of rules. An offset of 0 stands for none.
    const sets = starts(start, format === 1 ? 4 : kind === "chain" ? 10 : 6).filter((set) => set !== start);
    const setCost = (set: number): Cost =>
      combine(
        starts(set).map((rule) => ruleCost(rule, kind, 1)),
        add,
      );
    return combine(sets.map(setCost), Math.max);
  };

  const lookups = word(LOOKUP_LIST_AT) === 0 ? [] : starts(word(LOOKUP_LIST_AT));
  const costs: number[] = [];
  let repeats = 1;
  const lookupCost = (index: number): number => {
    if (costs[index] === 0) repeats = MAX_CALL_DEPTH;
    if (index < lookups.length && costs[index] === undefined) {
      // Zero marks a lookup that is still being added up.
      costs[index] = 0;
      const subtables = starts(lookups[index], 4).map((start) => subtableCost(start, word(lookups[index])));
      const { trying, calling } = combine(subtables, add);
      costs[index] = LOOKUP_COST + trying + calling;
    }
    return costs[index] ?? 0;
  };
  return lookups.reduce((sum, _, index) => sum + lookupCost(index), 0) * repeats;
}

export function layoutCost(tables: FontTables): number {
  return Object.entries(KINDS).reduce((sum, [tag, kinds]) => {
    const table = tables.get(tag);
    return table?.length ? sum + tableCost(table, kinds) : sum;
  }, 0);
}
