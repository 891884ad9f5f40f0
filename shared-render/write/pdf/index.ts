/** Writes a PDF of vector paths and searchable text. One pixel is one point. It holds no date, so it is repeatable. */
import { WHITE } from "../../color.ts";
import { transformBox } from "../../geometry/box.ts";
import { compose, type Matrix, scaling } from "../../geometry/matrix.ts";
import type { Figure, Link, Page } from "../../picture.ts";
import type { WriteContext } from "../context.ts";
import { OPAQUE, PageContent, type Resources } from "./content.ts";
import { PdfFile, pdfText, reference } from "./file.ts";
import { PdfFonts } from "./fonts.ts";
import { writeImages } from "./images.ts";

/** Readers take no longer page side, in units; a larger page gets larger units. */
const MAX_SIDE = 14_400;

function numbers(values: readonly number[]): string {
  return `[${values.map((value) => value.toFixed(2)).join(" ")}]`;
}

function linkAnnotation({ url, area }: Link, toPaper: Matrix): string {
  const { left, top, right, bottom } = transformBox(toPaper, area);
  const address = url.replace(/[\\()]/g, "\\$&");
  return `<</Type/Annot/Subtype/Link/Rect${numbers([left, top, right, bottom])}/Border[0 0 0]/A<</S/URI/URI(${address})>>>>`;
}

function pageEntries(file: PdfFile, page: Page, resources: Resources): string {
  const { picture, width, height, scale } = page;
  const unit = Math.ceil(Math.max(width, height) / MAX_SIDE);
  const toPaper: Matrix = [scale / unit, 0, 0, -scale / unit, 0, height / unit];
  const parts: string[] = [];
  const addPart = (part: Uint8Array): void => void parts.push(reference(file.stream("", part)));
  addPart(new PageContent(page, toPaper, resources, addPart).out.finish());
  const content = parts.length === 1 ? parts[0] : `[${parts.join(" ")}]`;
  const links = picture.figures.flatMap(({ link }) =>
    link ? linkAnnotation(link, compose(toPaper, picture.view)) : [],
  );
  return (
    `/Type/Page/MediaBox${numbers([0, 0, width / unit, height / unit])}/Contents ${content}` +
    (unit > 1 ? `/UserUnit ${unit}` : "") +
    (links.length > 0 ? `/Annots[${links.join("")}]` : "")
  );
}

/** A form in the coordinates of the page's content. `shared` is the object that lists the resources. */
function writeMask(file: PdfFile, mask: readonly Figure[], page: Page, resources: Resources, shared: number): number {
  const picture = { ...page.picture, figures: [...mask], background: { light: WHITE, dark: WHITE } };
  const { out } = new PageContent({ ...page, picture }, scaling(1), resources);
  const area = numbers([0, 0, page.width / page.scale, page.height / page.scale]);
  const group = "/Group<</S/Transparency/CS/DeviceRGB>>";
  return file.stream(`/Type/XObject/Subtype/Form/BBox${area}${group}/Resources ${reference(shared)}`, out.finish());
}

function writeBookmarks(file: PdfFile, pages: readonly Page[], pageIds: readonly number[]): number {
  const root = file.reserve();
  const ids = pages.map(() => file.reserve());
  pages.forEach(({ picture }, index) => {
    const previous = index > 0 ? `/Prev ${reference(ids[index - 1])}` : "";
    const next = index < ids.length - 1 ? `/Next ${reference(ids[index + 1])}` : "";
    const destination = `/Dest[${reference(pageIds[index])}/Fit]`;
    file.dictionary(
      `/Title${pdfText(picture.title)}/Parent ${reference(root)}${previous}${next}${destination}`,
      ids[index],
    );
  });
  return file.dictionary(
    `/Type/Outlines/First ${reference(ids[0])}/Last ${reference(ids[ids.length - 1])}/Count ${ids.length}`,
    root,
  );
}

export async function writePdf(
  pages: readonly Page[],
  hasBookmarks: boolean,
  context: WriteContext,
): Promise<Uint8Array> {
  const file = new PdfFile();
  const [tree, shared] = [file.reserve(), file.reserve()];
  const images = await writeImages(file, pages, context);
  const masks = new Map<readonly Figure[], number>();
  const maskNumber = (mask: readonly Figure[], page: Page): number => {
    const form = masks.get(mask) ?? writeMask(file, mask, page, resources, shared);
    masks.set(mask, form);
    return form;
  };
  const resources: Resources = { fonts: new PdfFonts(), images, alphas: new Set(), maskNumber, theme: context.theme };
  const pageIds = pages.map((page) =>
    file.dictionary(`${pageEntries(file, page, resources)}/Parent ${reference(tree)}/Resources ${reference(shared)}`),
  );
  const states = [...resources.alphas].map((alpha) => `/A${alpha}<</ca ${alpha / OPAQUE}/CA ${alpha / OPAQUE}>>`);
  for (const form of masks.values()) states.push(`/M${form}<</SMask<</S/Luminosity/G ${reference(form)}>>>>`);
  const objects = [...images.values()].map(({ resource, id }) => `${resource} ${reference(id)}`);
  file.dictionary(
    `/Font<<${resources.fonts.write(file)}>>/ExtGState<<${states.join("")}>>/XObject<<${objects.join("")}>>`,
    shared,
  );
  file.dictionary(`/Type/Pages/Kids[${pageIds.map(reference).join(" ")}]/Count ${pages.length}`, tree);
  const bookmarks = hasBookmarks
    ? `/Outlines ${reference(writeBookmarks(file, pages, pageIds))}/PageMode/UseOutlines`
    : "";
  const catalog = file.dictionary(`/Type/Catalog/Pages ${reference(tree)}${bookmarks}`);
  const title = pages.length === 1 ? `/Title${pdfText(pages[0].picture.title)}` : "";
  return file.finish(catalog, file.dictionary(`/Producer(excaledge)${title}`));
}
