/** Lays the items of a library file out as one sheet, in rows, with their names below them. */
import { RenderError } from "../errors.ts";
import { Budget, type Limits } from "../limits.ts";
import { createDocument, isLive, isObject, type JsonObject, type SceneDocument } from "./document.ts";
import { type Extent, extentOf, placeElement } from "./library-item.ts";

const MIN_GAP = 48;
/** Of the side of an average item, so that large items stand apart too. */
const GAP_SHARE = 0.25;
const SHEET_PROPORTION = 1.6;
const CAPTION = { fontSize: 14, lineHeight: 1.25, gap: 12, narrowest: 120, fontFamily: 6, color: "#495057" };

interface Cell {
  elements: JsonObject[];
  name: string;
  extent: Extent;
  width: number;
  captionHeight: number;
}

/** Fonts are not loaded yet, so this allows a generous width for each character. */
function captionHeight(name: string, width: number): number {
  if (name === "") return 0;
  const ems = 0.65 * name.length + 0.35 * name.replace(/[ -\u2e7f]/g, "").length;
  return CAPTION.gap + Math.ceil((ems * CAPTION.fontSize) / width) * CAPTION.fontSize * CAPTION.lineHeight;
}

function cellFor(item: unknown): Cell | undefined {
  const listed = isObject(item) ? item.elements : item;
  const elements = Array.isArray(listed) ? listed.filter(isLive) : [];
  if (elements.length === 0) return undefined;
  const name = isObject(item) && typeof item.name === "string" ? item.name.replace(/\s+/g, " ").trim() : "";
  const extent = extentOf(elements);
  const width = Math.max(extent.width, name === "" ? 0 : CAPTION.narrowest);
  return { elements, name, extent, width, captionHeight: captionHeight(name, width) };
}

function intoRows(cells: Cell[], gap: number): Cell[][] {
  const area = cells.reduce(
    (sum, cell) => sum + (cell.width + gap) * (cell.extent.height + cell.captionHeight + gap),
    0,
  );
  const sheetWidth = cells.reduce((widest, cell) => Math.max(widest, cell.width), Math.sqrt(area * SHEET_PROPORTION));
  const rows: Cell[][] = [];
  let x = 0;
  for (const cell of cells) {
    if (rows.length === 0 || x + cell.width / 2 > sheetWidth) {
      rows.push([]);
      x = 0;
    }
    rows[rows.length - 1].push(cell);
    x += cell.width + gap;
  }
  return rows;
}

function caption({ name, width }: Cell, id: string, x: number, y: number): JsonObject {
  const { fontSize, fontFamily, lineHeight, color } = CAPTION;
  const style = { fontSize, fontFamily, lineHeight, strokeColor: color, textAlign: "center", autoResize: false };
  return { type: "text", id, x, y: y + CAPTION.gap, width, text: name, originalText: name, ...style };
}

export function readLibrary(items: unknown, limits: Limits): SceneDocument {
  if (!Array.isArray(items)) throw new RenderError("bad-input", 'The library\'s "libraryItems" must be a list.');
  const cells = items.flatMap((item) => cellFor(item) ?? []);
  new Budget(limits).spend(
    "elements",
    cells.reduce((sum, cell) => sum + cell.elements.length, 0),
  );
  const sheet: SceneDocument = { ...createDocument([]), container: "library" };
  const skipped = items.length - cells.length;
  if (skipped > 0) sheet.warnings.push(`${skipped} of the library's ${items.length} items had no elements.`);

  const sides = cells.reduce((sum, { extent }) => sum + Math.sqrt(extent.width * extent.height), 0);
  const gap = Math.max(MIN_GAP, Math.round((GAP_SHARE * sides) / cells.length));
  let top = 0;
  let count = 0;
  for (const row of intoRows(cells, gap)) {
    // Items stand on one line, so that their captions are level.
    const floor = top + row.reduce((tallest, cell) => Math.max(tallest, cell.extent.height), 0);
    let left = 0;
    for (const cell of row) {
      const { extent } = cell;
      const dx = left + (cell.width - extent.width) / 2 - extent.left;
      const dy = floor - extent.height - extent.top;
      count++;
      for (const element of cell.elements) sheet.elements.push(placeElement(element, `${count}:`, dx, dy));
      if (cell.name !== "") sheet.elements.push(caption(cell, `caption-${count}`, left, floor));
      left += cell.width + gap;
      top = Math.max(top, floor + cell.captionHeight + gap);
    }
  }
  return sheet;
}
