/** `excaledge/remark`, for Astro, Docusaurus, MDX and plain unified. */
import { resolve } from "node:path";
import type { Definition, Image, ImageReference, Nodes, Parent, PhrasingContent, Root, RootContent } from "mdast";
import { findDrawingImage, type Host, type ImageAttributes, renderImages } from "./core/images.ts";
import { type Mention, printWarnings } from "./core/report.ts";
import type { MarkdownOptions } from "./core/settings.ts";
import { styleSheet } from "./core/theme.ts";
import { rebuildOnChange } from "./core/watch.ts";
import { astroHost, contentRevision, emptyStoreSaved, failAstroBuild } from "./hosts/astro.ts";
import { loadedImage, refuseTakenDrawing } from "./hosts/docusaurus.ts";

export type { MarkdownOptions as Options };

/** What is read of unified's virtual file. */
interface PageFile {
  cwd: string;
  path?: string;
  value?: unknown;
  data: object;
}

interface GivenAttributes {
  width?: number | string;
  height?: number | string;
  className?: string | string[];
}

type ImageNode = Image | ImageReference;

function isAstro({ data }: PageFile): boolean {
  return "astro" in data;
}

function isDocusaurus({ data }: PageFile): boolean {
  return "compilerName" in data;
}

function* descendants(parent: Parent): Generator<[node: Nodes, parent: Parent]> {
  for (const node of parent.children) {
    yield [node, parent];
    if ("children" in node) yield* descendants(node);
  }
}

/** Attributes that other plugins gave the image are kept, and a size of theirs replaces ours. */
function imageNode(node: ImageNode, title: Image["title"], attributes: ImageAttributes): Image {
  const { src, alt, className, width, height, ...others } = attributes;
  const given = (node.data as { hProperties?: GivenAttributes } | undefined)?.hProperties ?? {};
  const hProperties = {
    ...(given.width || given.height ? {} : { width, height }),
    ...others,
    ...given,
    className: [className, given.className ?? []].flat(),
  };
  const data = { ...node.data, hProperties };
  return { type: "image", url: src, alt: node.alt || alt, title, position: node.position, data };
}

/** A paragraph in the tree, so that every other plugin knows what to do with it. Raw HTML would need the site's leave. */
function styleNode(css: string): RootContent {
  const data = { hName: "style", hChildren: [{ type: "text" as const, value: css }] };
  return { type: "paragraph", children: [], data };
}

function replacementsFor(
  node: ImageNode,
  { url, title }: Image | Definition,
  file: PageFile,
  options: MarkdownOptions,
): PhrasingContent[] | undefined {
  const page = file.path ? resolve(file.cwd, file.path) : undefined;
  const { start, end } = node.position ?? {};
  const source = typeof file.value === "string" && start ? file.value.slice(start.offset, end?.offset) : undefined;
  const mention: Mention = { page, line: start?.line, source, url };
  const image = findDrawingImage(mention, options);
  if (!image) return undefined;

  if (isDocusaurus(file)) {
    const given = { alt: node.alt || undefined, title: title ?? undefined };
    return image.request.variants.map((_, index) => loadedImage({ image, index, given }));
  }
  const host: Host =
    page && isAstro(file)
      ? astroHost(page, node.alt ?? "", title ?? "")
      : { dependOn: (sources) => rebuildOnChange(page, sources) };
  try {
    const { images, warnings } = renderImages(image, host);
    printWarnings(mention, warnings);
    return images.map((attributes) => imageNode(node, title, attributes));
  } catch (error) {
    if (isAstro(file)) failAstroBuild(error);
    throw error;
  }
}

function replaceDrawings(tree: Root, file: PageFile, options: MarkdownOptions): Root {
  const nodes = [...descendants(tree)];
  const definitions = nodes.flatMap(([node]) => (node.type === "definition" ? [node] : []));
  let hasDrawings = false;
  for (const [node, { children }] of nodes) {
    if (isDocusaurus(file)) refuseTakenDrawing(node, file.path);
    if (node.type !== "image" && node.type !== "imageReference") continue;
    const target = node.type === "image" ? node : definitions.find(({ identifier }) => identifier === node.identifier);
    const replacements = target && replacementsFor(node, target, file, options);
    if (!replacements) continue;
    children.splice(children.indexOf(node), 1, ...replacements);
    hasDrawings = true;
  }
  if (hasDrawings) tree.children.push(styleNode(styleSheet(options.darkSelector)));
  return tree;
}

/**
 * Shows `![Flow](./flow.excalidraw)` as a picture that follows the site's theme.
 *
 * @example unified().use(remarkParse).use(excaledge, { transparent: true }).use(remarkRehype).use(rehypeStringify);
 */
export default function excaledge(
  options?: MarkdownOptions | null,
): (tree: Root, file: PageFile) => Promise<Root> | Root {
  return (tree, file) => {
    const replace = (): Root => replaceDrawings(tree, file, options ?? {});
    return isAstro(file) ? emptyStoreSaved().then(replace) : replace();
  };
}

Object.assign(excaledge, { toJSON: contentRevision });
