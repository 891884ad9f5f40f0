/** `excaledge/remark`, for Astro, Docusaurus, Next.js, MDX and plain unified. */
import { resolve } from "node:path";
import type { Definition, Nodes, Parent, PhrasingContent, Root, RootContent } from "mdast";
import { findDrawingImage, type WrittenImage } from "./core/find.ts";
import { imageUrlsIn, linksOpenedBy, warnIfDrawing } from "./core/html.ts";
import { type Host, PageRenderer } from "./core/images.ts";
import type { MarkdownOptions } from "./core/settings.ts";
import { styleSheet } from "./core/theme.ts";
import { rebuildOnChange } from "./core/watch.ts";
import { astroHost, contentRevision, emptyStoreSaved, failAstroBuild } from "./hosts/astro.ts";
import { type Bundler, callingBundler, LoadedImages } from "./hosts/bundler.ts";
import { refuseTakenDrawing } from "./hosts/docusaurus.ts";
import { replaceEmbeds, sourceOf } from "./remark/embeds.ts";
import { figureNode, type GivenImage, styleNode } from "./remark/nodes.ts";

export type { MarkdownOptions as Options };

/** What is read of unified's virtual file. */
interface PageFile {
  cwd: string;
  path?: string;
  value?: unknown;
  data: object;
}

/** What is read of an element in MDX. */
interface JsxElement {
  name?: string;
  attributes?: { name?: string; value?: unknown }[];
}

function isAstro({ data }: PageFile): boolean {
  return "astro" in data;
}

function isDocusaurus({ data }: PageFile): boolean {
  return "compilerName" in data;
}

function definitionsIn(node: Nodes): Definition[] {
  if (node.type === "definition") return [node];
  return "children" in node ? node.children.flatMap(definitionsIn) : [];
}

function isLink(node: Nodes): boolean {
  return node.type === "link" || node.type === "linkReference" || /^(?:a|Link)$/.test((node as JsxElement).name ?? "");
}

function rawImageUrlsOf(node: Nodes): string[] {
  if (node.type === "html") return imageUrlsIn(node.value);
  const { name, attributes = [] } = node as JsxElement;
  const src = name === "img" && attributes.find((attribute) => attribute.name === "src")?.value;
  return typeof src === "string" ? [src] : [];
}

/** Replaces the drawings of one page. */
class PageTransform {
  readonly #tree: Root;
  readonly #file: PageFile;
  readonly #options: MarkdownOptions;
  readonly #page: string | undefined;
  readonly #source: string;
  readonly #definitions: Definition[];
  readonly #loaded: LoadedImages | undefined;
  readonly #renderer = new PageRenderer();
  /** Nodes that we made, which are not visited. */
  readonly #made = new Set<Nodes>();
  #openHtmlLinks = 0;

  constructor(tree: Root, file: PageFile, options: MarkdownOptions, bundler: Bundler | undefined) {
    this.#tree = tree;
    this.#file = file;
    this.#options = options;
    this.#page = file.path ? resolve(file.cwd, file.path) : undefined;
    this.#source = String(file.value ?? "");
    this.#definitions = definitionsIn(tree);
    this.#loaded = bundler && new LoadedImages(bundler);
  }

  #hostFor(alt: string, title: string): Host {
    const page = this.#page;
    if (page && isAstro(this.#file)) return astroHost(page, alt, title);
    return { dependOn: (sources) => rebuildOnChange(page, sources) };
  }

  #replace(written: WrittenImage, given: GivenImage): PhrasingContent[] | undefined {
    const drawing = findDrawingImage(written, this.#options);
    if (!drawing) return undefined;
    const { alt } = drawing;
    const nodes =
      this.#loaded?.add(drawing, { alt: alt || undefined, title: given.title ?? undefined }) ??
      this.#renderer
        .render(drawing, this.#hostFor(alt, given.title ?? ""))
        .map((figure) => figureNode({ ...given, alt }, figure));
    for (const node of nodes) this.#made.add(node);
    return nodes;
  }

  #replaceImage(node: RootContent, isInLink: boolean): PhrasingContent[] | undefined {
    if (node.type !== "image" && node.type !== "imageReference") return undefined;
    const target = node.type === "image" ? node : this.#definitions.find((each) => each.identifier === node.identifier);
    if (!target) return undefined;
    const { position, data, alt } = node;
    const source = sourceOf(node, this.#source);
    const mention = { page: this.#page, line: position?.start.line, source, url: target.url };
    return this.#replace({ mention, alt: alt ?? "", isInLink }, { title: target.title, position, data });
  }

  #visit(node: RootContent, isInLink: boolean): RootContent[] {
    if (this.#made.has(node)) return [node];
    if (isDocusaurus(this.#file)) refuseTakenDrawing(node, this.#file.path);
    for (const url of rawImageUrlsOf(node)) warnIfDrawing({ page: this.#page, line: node.position?.start.line, url });
    if (node.type === "html") this.#openHtmlLinks = Math.max(0, this.#openHtmlLinks + linksOpenedBy(node.value));
    if ("children" in node) this.#visitChildren(node, isInLink || isLink(node));
    return this.#replaceImage(node, isInLink || this.#openHtmlLinks > 0) ?? [node];
  }

  #visitChildren(parent: Parent, isInLink: boolean): void {
    replaceEmbeds(parent, this.#source, (url, line, before) => {
      const opened = before.reduce((sum, node) => sum + (node.type === "html" ? linksOpenedBy(node.value) : 0), 0);
      const mention = { page: this.#page, line, source: `![[${url.split("|")[0]}`, url };
      return this.#replace({ mention, isEmbed: true, isInLink: isInLink || this.#openHtmlLinks + opened > 0 }, {});
    });
    parent.children = parent.children.flatMap((node) => this.#visit(node, isInLink));
  }

  run(): Root {
    const blocks = this.#tree.children.flatMap((block) => {
      const wasStyled = this.#made.size > 0;
      const nodes = this.#visit(block, false);
      // A browser lays out what it has, so the style must come before the first picture.
      return wasStyled || this.#made.size === 0 ? nodes : [styleNode(styleSheet(this.#options.darkSelector)), ...nodes];
    });
    this.#tree.children = [...blocks, ...(this.#loaded?.imports ?? [])];
    return this.#tree;
  }
}

/**
 * Shows `![Flow](./flow.excalidraw)` and `![[Flow.excalidraw]]` as a picture that follows the site's theme.
 *
 * @example unified().use(remarkParse).use(excaledge, { transparent: true }).use(remarkRehype).use(rehypeStringify);
 */
export default function excaledge(
  options?: MarkdownOptions | null,
): (tree: Root, file: PageFile) => Promise<Root> | Root {
  const bundler = callingBundler();
  return (tree, file) => {
    const replace = (): Root =>
      new PageTransform(tree, file, options ?? {}, isDocusaurus(file) ? "docusaurus" : bundler).run();
    if (!isAstro(file)) return replace();
    return emptyStoreSaved()
      .then(replace)
      .catch((error) => {
        failAstroBuild(error);
        throw error;
      });
  };
}

Object.assign(excaledge, { toJSON: contentRevision });
