/** The little that is read of a page's raw HTML. */
import { parseLink } from "./link.ts";
import { type Mention, printWarnings } from "./report.ts";

const COMMENT = /<!--.*?(?:-->|$)/gs;
const IMAGE = /<img\s(?:(?:[^<>"']|"[^"<]*"|'[^'<]*')*?\s)?src\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/gi;

/** How many more links it opens than it closes. */
export function linksOpenedBy(html: string): number {
  const tags = html.replace(COMMENT, "").match(/<\/?a(?=[\s>])(?![^<>]*\/>)/gi) ?? [];
  return tags.reduce((sum, tag) => sum + (tag.includes("/") ? -1 : 1), 0);
}

export function imageUrlsIn(html: string): string[] {
  return Array.from(html.replace(COMMENT, "").matchAll(IMAGE), ([, double, single, bare]) => double ?? single ?? bare);
}

export function warnIfDrawing(mention: Omit<Mention, "source">): void {
  if (!parseLink(mention.url)) return;
  const warning = "A drawing in an <img> tag is not rendered, and will be a broken picture. Write ![alt](path).";
  printWarnings({ ...mention, source: mention.url }, [warning]);
}
