/** `excaledge/markdown-it`, for VitePress, Eleventy, Marp and plain `md.render`. */
import { resolve } from "node:path";
import { findDrawingImage } from "./core/find.ts";
import { imageUrlsIn, linksOpenedBy, warnIfDrawing } from "./core/html.ts";
import { type Host, PageRenderer } from "./core/images.ts";
import { type Mention, printWarnings } from "./core/report.ts";
import type { MarkdownOptions } from "./core/settings.ts";
import { styleSheet } from "./core/theme.ts";
import { rebuildOnChange } from "./core/watch.ts";
import { type EleventyEnv, eleventySettings } from "./hosts/eleventy.ts";
import {
  importLinkedFiles,
  type VitePressEnv,
  vitePressConfig,
  vitePressHost,
  vitePressSettings,
} from "./hosts/vitepress.ts";
import { figureTokens, newToken, type Token, type TokenMaker, WRAPPER_OPEN } from "./markdown-it/tokens.ts";

export type { MarkdownOptions as Options };

/** What is used of markdown-it. Its own types differ between its versions. */
interface MarkdownIt {
  core: {
    ruler: {
      push(name: string, rule: (state: unknown) => void): void;
      after?(other: string, name: string, rule: (state: unknown) => void): void;
    };
  };
  inline?: { ruler: { before(other: string, name: string, rule: (state: unknown, silent: boolean) => boolean): void } };
}

/** A caller of `md.render` gives `path`, as VitePress does. */
type Env = VitePressEnv & EleventyEnv;

interface State extends TokenMaker {
  src: string;
  tokens: Token[];
  env?: Env;
}

interface InlineState extends State {
  pos: number;
  posMax: number;
  push(type: string, tag: string, nesting: number): Token;
}

interface Site {
  page: string | undefined;
  /** Nothing when the generator does not say enough to find a drawing. */
  host: Host | undefined;
  settings: MarkdownOptions;
}

const EMBED = /^!\[\[([^[\]\n]+)\]\](?!\()/;
const NO_PAGE = "It is left as it is, because VitePress does not say which page this text is from.";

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
  const host: Host = { dependOn: (sources) => rebuildOnChange(page, sources) };
  return { page, settings: eleventySettings(env, options), host };
}

/** Makes the embed of a drawing an image. Any other is left to the rules that follow. */
function parseEmbed(state: InlineState, isSilent: boolean, options: MarkdownOptions): boolean {
  if (!state.src.startsWith("![[", state.pos)) return false;
  const [whole, embed] = EMBED.exec(state.src.slice(state.pos, state.posMax)) ?? [];
  if (!whole || !embed) return false;
  const { page, host, settings } = siteOf(state, options);
  const url = embed.replaceAll("\\|", "|");
  const mention = { page, line: undefined, source: whole, url };
  if (!findDrawingImage({ mention, isEmbed: true }, settings)) return false;
  if (!host) {
    if (!isSilent) printWarnings(mention, [NO_PAGE]);
    return false;
  }
  if (!isSilent) {
    Object.assign(state.push("image", "img", 0), {
      attrs: [
        ["src", url],
        ["alt", ""],
      ],
      children: [],
      meta: { isEmbed: true },
    });
  }
  state.pos += whole.length;
  return true;
}

/** Calls `visit` for each token of running text and each block of HTML, and puts what it gives in place of the former. */
function replaceTokens(
  state: State,
  page: string | undefined,
  visit: (token: Token, mention: Mention, block: Token) => Token[] | undefined,
): void {
  const lines = state.src.split("\n");
  let line = 0;
  const mentionOf = (token: Token): Mention => ({
    page,
    line: line + 1,
    source: lines[line],
    url: token.attrGet("src") ?? "",
  });
  for (const block of state.tokens) {
    // A table's cell has no lines of its own, but its row has.
    line = block.map?.[0] ?? line;
    if (block.type === "html_block") visit(block, mentionOf(block), block);
    if (!block.children) continue;
    block.children = block.children.flatMap((token) => {
      if (token.type === "softbreak" || token.type === "hardbreak") line++;
      return visit(token, mentionOf(token), block) ?? token;
    });
  }
}

/**
 * Marp reads backgrounds early, sizes images itself and drops our style. A slide has one theme anyway, so its image
 * only gets another URL.
 */
function replaceMarpImages(state: State, { page, host, settings }: Site): void {
  const renderer = new PageRenderer();
  replaceTokens(state, page, (token, mention) => {
    const { marpitImage, isEmbed } = token.meta ?? {};
    const drawing =
      marpitImage && findDrawingImage({ mention, isEmbed, alt: token.content }, { ...settings, zoom: false });
    if (!drawing || !host) return undefined;
    const request = { ...drawing.request, variants: drawing.request.variants.slice(0, 1) };
    const [{ image }] = renderer.render({ ...drawing, request }, host);
    marpitImage.url = image.src;
    token.attrSet("src", image.src);
    if (drawing.alt !== token.content || !drawing.alt)
      token.children = [newToken(state, "text", drawing.alt || image.alt)];
    return undefined;
  });
}

function replaceDrawings(state: State, { page, host, settings }: Site): void {
  const renderer = new PageRenderer();
  const made: Token[] = [];
  let firstBlock: Token | undefined;
  let openLinks = 0;
  replaceTokens(state, page, (token, mention, block) => {
    if (token.type.startsWith("link_")) openLinks += token.nesting;
    if (token.type.startsWith("html_")) {
      openLinks = Math.max(0, openLinks + linksOpenedBy(token.content));
      // VitePress imports a relative path, which either the Vite plugin renders or the build refuses.
      const urls = imageUrlsIn(token.content).filter((url) => !(vitePressConfig() && url.startsWith(".")));
      for (const url of urls) warnIfDrawing({ ...mention, url });
    }
    if (token.type !== "image" || token.meta?.marpitImage) return undefined;
    const written = { mention, alt: token.content, isEmbed: token.meta?.isEmbed, isInLink: openLinks > 0 };
    const drawing = findDrawingImage(written, settings);
    if (drawing && !host) printWarnings(mention, [NO_PAGE]);
    if (!drawing || !host) return undefined;
    const tokens = renderer.render(drawing, host).flatMap((figure) => figureTokens(state, token, drawing.alt, figure));
    made.push(...tokens);
    firstBlock ??= block;
    return tokens;
  });
  if (!firstBlock) return;

  // A browser lays out what it has, so the style comes before the first picture. VitePress moves it to a style sheet.
  const start = state.tokens.slice(0, state.tokens.indexOf(firstBlock) + 1).findLastIndex(({ level }) => level === 0);
  const style = newToken(state, "html_block", `<style>${styleSheet(settings.darkSelector)}</style>\n`);
  state.tokens.splice(Math.max(0, start), 0, style);
  if (!vitePressConfig() || settings.output) return;
  const script = importLinkedFiles(
    made.filter(({ type }) => type === WRAPPER_OPEN),
    state.tokens.filter(({ type }) => type === "html_block"),
  );
  if (script) state.tokens.push(newToken(state, "html_block", script));
}

/**
 * Shows `![Flow](./flow.excalidraw)` and `![[Flow.excalidraw]]` as a picture that follows the site's theme.
 *
 * @example markdownIt().use(excaledge).render(text, { path: "docs/guide.md" });
 */
export default function excaledge(md: MarkdownIt, options?: MarkdownOptions | null): void {
  const settings = options ?? {};
  const coreRule = (replace: typeof replaceDrawings) => (state: unknown) =>
    replace(state as State, siteOf(state as State, settings));
  md.inline?.ruler.before("link", "excaledge", (state, silent) => parseEmbed(state as InlineState, silent, settings));
  md.core.ruler.after?.("inline", "excaledge_marp", coreRule(replaceMarpImages));
  md.core.ruler.push("excaledge", coreRule(replaceDrawings));
}
