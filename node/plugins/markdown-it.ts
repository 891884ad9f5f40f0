/** `excaledge/markdown-it`, for VitePress, Eleventy and plain `md.render`. */
import { resolve } from "node:path";
import { findDrawingImage, type Host, type ImageAttributes, renderImages } from "./core/images.ts";
import { type Mention, printWarnings } from "./core/report.ts";
import type { MarkdownOptions } from "./core/settings.ts";
import { styleSheet } from "./core/theme.ts";
import { rebuildOnChange } from "./core/watch.ts";
import { type VitePressEnv, vitePressConfig, vitePressHost, vitePressSettings } from "./hosts/vitepress.ts";

export type { MarkdownOptions as Options };

/** What is used of markdown-it. Its own types differ between its versions. */
interface MarkdownIt {
  core: { ruler: { push(name: string, rule: (state: unknown) => void): void } };
}

interface Token {
  type: string;
  content: string;
  map: [number, number] | null;
  attrs: [string, string][] | null;
  children: Token[] | null;
  attrGet(name: string): string | null;
  attrSet(name: string, value: string): void;
  attrJoin(name: string, value: string): void;
}

interface State {
  src: string;
  tokens: Token[];
  Token: new (type: string, tag: string, nesting: number) => Token;
  /** A caller of `md.render` gives `path`, as VitePress does. */
  env?: VitePressEnv & {
    /** From Eleventy. */
    page?: { inputPath?: unknown };
    eleventy?: { directories?: { input?: string } };
  };
}

interface Site {
  page: string | undefined;
  /** Nothing when the generator does not say enough to find a drawing. */
  host: Host | undefined;
  settings: MarkdownOptions;
}

function siteOf({ env = {} }: State, options: MarkdownOptions): Site {
  const path = [env.page?.inputPath, env.realPath, env.path].find((each) => typeof each === "string");
  const page = path ? resolve(path) : undefined;
  const vitePress = vitePressConfig();
  if (vitePress) {
    return {
      page,
      settings: vitePressSettings(vitePress, options),
      host: page ? vitePressHost(vitePress, page, env) : undefined,
    };
  }
  const settings = { root: env.eleventy?.directories?.input, ...options };
  return { page, settings, host: { dependOn: (sources) => rebuildOnChange(page, sources) } };
}

function newToken(state: State, type: string, content: string): Token {
  return Object.assign(new state.Token(type, "", 0), { content });
}

/** Attributes that other plugins gave the image are kept, and a size of theirs replaces ours. */
function imageToken(state: State, given: Token, { alt, className, width, height, ...others }: ImageAttributes): Token {
  const token = Object.assign(newToken(state, "image", ""), given, { attrs: structuredClone(given.attrs) });
  const size = given.attrGet("width") || given.attrGet("height") ? {} : { width, height };
  for (const [name, value] of Object.entries({ ...others, ...size })) token.attrSet(name, String(value));
  token.attrJoin("class", className);
  return given.content ? token : Object.assign(token, { content: alt, children: [newToken(state, "text", alt)] });
}

function replaceDrawings(state: State, { page, host, settings }: Site): void {
  const lines = state.src.split("\n");
  let line = 0;
  let hasDrawings = false;
  for (const block of state.tokens) {
    // A table's cell has no lines of its own, but its row has.
    line = block.map?.[0] ?? line;
    if (!block.children) continue;
    block.children = block.children.flatMap((token) => {
      if (token.type === "softbreak" || token.type === "hardbreak") line++;
      if (token.type !== "image") return token;
      const mention: Mention = { page, line: line + 1, source: lines[line], url: token.attrGet("src") ?? "" };
      const image = findDrawingImage(mention, settings);
      if (!image) return token;
      if (!host) {
        printWarnings(mention, ["It is left as it is, because VitePress does not say which page this text is from."]);
        return token;
      }
      const { images, warnings } = renderImages(image, host);
      printWarnings(mention, warnings);
      hasDrawings = true;
      return images.map((attributes) => imageToken(state, token, attributes));
    });
  }
  // VitePress moves such a block into the site's style sheet.
  if (hasDrawings)
    state.tokens.push(newToken(state, "html_block", `<style>${styleSheet(settings.darkSelector)}</style>\n`));
}

/**
 * Shows `![Flow](./flow.excalidraw)` as a picture that follows the site's theme.
 *
 * @example markdownIt().use(excaledge).render(text, { path: "docs/guide.md" });
 */
export default function excaledge(md: MarkdownIt, options?: MarkdownOptions | null): void {
  md.core.ruler.push("excaledge", (state) => replaceDrawings(state as State, siteOf(state as State, options ?? {})));
}
