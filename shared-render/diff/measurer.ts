import type { Scene } from "../read/scene.ts";
import type { Renderer } from "../renderer.ts";
import type { FontFamily } from "../text/families.ts";
import { graphemesOf } from "../text/font-fallback.ts";
import type { Typesetter } from "../text/typesetter.ts";

/**
 * The part of a typesetter that layout uses, for the texts that a file gives no size.
 * It adds up the widths of characters, so it misses kerning: close enough to draw an outline around.
 */
export async function measurerFor({ elements }: Scene, renderer: Renderer): Promise<Typesetter> {
  const advances = new Map<string, number>();
  for (const element of elements) {
    const text = element.type === "text" ? element : element.label;
    if (!text || text.sizing === "given") continue;
    for (const grapheme of graphemesOf(text.text)) {
      const key = `${text.family.id} ${grapheme}`;
      if (advances.has(key)) continue;
      advances.set(key, await renderer.measureText(grapheme, { fontFamily: text.family.id, fontSize: 1 }));
    }
  }
  const measure = (line: string, family: FontFamily, fontSize: number): number =>
    graphemesOf(line).reduce((width, each) => width + (advances.get(`${family.id} ${each}`) ?? 0), 0) * fontSize;
  return { measure } as Typesetter;
}
