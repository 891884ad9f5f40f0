/** Reads one side of a diff, keeping the way back from each element that shows to its record in the file. */
import { isLive, type JsonObject, type SceneDocument } from "../containers/document.ts";
import { toId } from "../read/fields.ts";
import { IdPool } from "../read/id-pool.ts";
import type { Scene } from "../read/scene.ts";
import { endId, inlineEnd } from "../read/shorthand.ts";

/** What comparing needs of a renderer. */
export interface DiffTools {
  /** The scene as it would be drawn. */
  layOut(document: SceneDocument): Promise<{ scene: Scene; warnings: string[] }>;
  /** The width of the widest line, in pixels. */
  measureText(text: string, font: { fontFamily: number | string; fontSize: number }): Promise<number>;
}

export interface Version {
  document: SceneDocument;
  /** Laid out. Every element has an id of its own; a shorthand label has its container's. */
  scene: Scene;
  records: Map<string, JsonObject>;
  /** Ids given to elements that had none, or that repeated one. They say nothing about the other version. */
  inventedIds: Set<string>;
  warnings: string[];
}

export async function readVersion(document: SceneDocument, tools: DiffTools): Promise<Version> {
  const ids = new IdPool(document.elements.filter(isLive).flatMap(({ id }) => toId(id) ?? []));
  const records = new Map<string, JsonObject>();
  const inventedIds = new Set<string>();
  const register = (raw: JsonObject, suggestedId: string): JsonObject => {
    const given = toId(raw.id);
    const id = given === undefined || records.has(given) ? ids.take(suggestedId) : given;
    if (id !== given) inventedIds.add(id);
    const record = { ...raw, id };
    records.set(id, record);
    return record;
  };
  const elements = document.elements.map((raw, position) => (isLive(raw) ? register(raw, `#${position + 1}`) : raw));
  for (const record of [...records.values()]) {
    for (const end of ["start", "end"] as const) {
      const described = inlineEnd(record, end);
      if (described && !records.has(endId(record, end) ?? "")) record[end] = register(described, `${record.id}-${end}`);
    }
  }

  return { document, records, inventedIds, ...(await tools.layOut({ ...document, elements })) };
}
