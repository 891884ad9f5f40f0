/** Gives a Docusaurus page the attributes of one `<img>`, and publishes its picture. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { renderImages } from "../core/images.ts";
import { printWarnings } from "../core/report.ts";
import type { LoaderQuery } from "./docusaurus.ts";

interface LoaderContext {
  query: string;
  cacheable(isCacheable: boolean): void;
  addDependency(file: string): void;
  emitFile(name: string, content: Buffer): void;
}

const ASSET_FOLDER = "assets/images/";
/** Each image is loaded for the server and for the browser, and in a dev server after any edit. */
const warned = new Set<string>();

export default function loadImage(this: LoaderContext): string {
  const { image, index, given }: LoaderQuery = JSON.parse(Buffer.from(this.query.slice(1), "base64url").toString());
  // Our own cache also notices a new renderer, and a linked file that was missing.
  this.cacheable(false);
  const { images, warnings } = renderImages(image, {
    dependOn: (sources) => {
      for (const source of sources) this.addDependency(source);
    },
    publish: ({ file }) => {
      this.emitFile(ASSET_FOLDER + basename(file), readFileSync(file));
      return ASSET_FOLDER + basename(file);
    },
  });
  const report = JSON.stringify([image.mention, images[0].src, warnings]);
  if (!warned.has(report)) printWarnings(image.mention, warnings);
  warned.add(report);

  const { src, ...attributes } = { ...images[index], ...given };
  const url = `${image.output ? "" : "__webpack_public_path__ + "}${JSON.stringify(src)}`;
  return `module.exports = Object.assign(${JSON.stringify(attributes)}, { src: ${url} });`;
}
