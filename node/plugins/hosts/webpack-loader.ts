/** Gives a page the attributes of one `<img>` and of the element around it, and publishes its pictures. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { type Figure, type Host, inlineBytesOf, inlineSizeWarnings, renderFigures } from "../core/images.ts";
import { type Mention, printWarnings } from "../core/report.ts";
import { importCode, LOADER, type LoaderQuery, loaderImport } from "./bundler.ts";

interface LoaderContext {
  query: string | { encoded: string };
  cacheable(isCacheable: boolean): void;
  addDependency(file: string): void;
  emitFile(name: string, content: Buffer): void;
}

const ASSET_FOLDER = "assets/images/";
/** Each image is loaded for the server and for the browser, and in a dev server after any edit. */
const warned = new Set<string>();
/** By page, the bytes of data URLs of each of its drawings. */
const inlineBytes = new Map<string | undefined, Map<string, number>>();

function pageSizeWarnings({ page, line, url }: Mention, figures: readonly Figure[]): string[] {
  const sizes = inlineBytes.get(page) ?? new Map<string, number>();
  const total = (): number => [...sizes.values()].reduce((sum, bytes) => sum + bytes, 0);
  const before = total();
  inlineBytes.set(page, sizes.set(`${line} ${url}`, inlineBytesOf(figures)));
  return inlineSizeWarnings(before, total());
}

export default function loadImage(this: LoaderContext): string {
  const encoded = typeof this.query === "string" ? this.query.slice(1) : this.query.encoded;
  const query: LoaderQuery = JSON.parse(Buffer.from(encoded, "base64url").toString());
  const { bundler = "docusaurus", index, given } = query;
  // Turbopack skips the loader while its sources are unchanged, and so would not fill an emptied `output` again.
  const drawing = bundler === "turbopack" ? { ...query.image, output: undefined } : query.image;
  // Our own cache also notices a new renderer, and a linked file that was missing.
  this.cacheable(false);

  const published = new Map<string, string>();
  const publish: Host["publish"] = ({ file }) => {
    published.set(basename(file), file);
    return basename(file);
  };
  const { figures, warnings } = renderFigures(drawing, {
    dependOn: (sources) => {
      for (const source of sources) this.addDependency(source);
    },
    // Next.js serves none of the files that webpack emits for a server component.
    publish: bundler === "webpack" ? undefined : publish,
  });
  // Turbopack takes bytes from a loader. The declared type stays as released.
  if (query.asset) return readFileSync(published.get(query.asset) ?? query.asset) as unknown as string;

  const report = JSON.stringify([drawing.mention, figures[0].image.src, warnings]);
  if (index === 0 && !warned.has(report)) {
    printWarnings(drawing.mention, [...warnings, ...pageSizeWarnings(drawing.mention, figures)]);
    warned.add(report);
  }

  const imports: string[] = [];
  const urlCode = (url: string | undefined): string => {
    const file = url && published.get(url);
    if (!file) return JSON.stringify(url);
    if (bundler === "turbopack") {
      imports.push(importCode(`url${imports.length}`, loaderImport({ ...query, asset: url }, LOADER)));
      return `url${imports.length - 1}`;
    }
    this.emitFile(ASSET_FOLDER + url, readFileSync(file));
    return `__webpack_public_path__ + ${JSON.stringify(ASSET_FOLDER + url)}`;
  };
  const { src, ...image } = { ...figures[index].image, ...given };
  const { href, ...wrapper } = figures[index].wrapper ?? {};
  // These two properties are not enumerable, so the image does not get them.
  const value = `Object.defineProperties({ ...${JSON.stringify(image)}, src: ${urlCode(src)} }, {
    tag: { value: "${href ? "a" : "span"}" },
    wrapper: { value: { ...${JSON.stringify(wrapper)}, href: ${urlCode(href)} } },
  })`;
  return bundler === "turbopack" ? `${imports.join("\n")}\nexport default ${value};` : `module.exports = ${value};`;
}
