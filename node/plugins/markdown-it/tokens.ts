/** Our elements as markdown-it's tokens. */
import type { Figure, ImageAttributes } from "../core/images.ts";

export interface Token {
  type: string;
  content: string;
  nesting: number;
  level: number;
  map: [number, number] | null;
  attrs: [string, string][] | null;
  children: Token[] | null;
  meta: { isEmbed?: boolean; marpitImage?: { url: string } } | null;
  attrGet(name: string): string | null;
  attrSet(name: string, value: string): void;
  attrJoin(name: string, value: string): void;
}

export interface TokenMaker {
  Token: new (type: string, tag: string, nesting: number) => Token;
}

/** Not `link_open`, since generators rewrite those as links to pages. */
export const WRAPPER_OPEN = "excaledge_open";

export function newToken(state: TokenMaker, type: string, content: string): Token {
  return Object.assign(new state.Token(type, "", 0), { content });
}

/** Attributes that other plugins gave the image are kept, and a size of theirs replaces ours. */
function imageToken(state: TokenMaker, given: Token, givenAlt: string, attributes: ImageAttributes): Token {
  const { alt: description, className, width, height, ...others } = attributes;
  const token = Object.assign(newToken(state, "image", ""), given, { attrs: structuredClone(given.attrs) });
  const size = given.attrGet("width") || given.attrGet("height") ? {} : { width, height };
  for (const [name, value] of Object.entries({ ...others, ...size })) token.attrSet(name, String(value));
  token.attrJoin("class", className);
  if (givenAlt && givenAlt === given.content) return token;
  const alt = givenAlt || description;
  return Object.assign(token, { content: alt, children: [newToken(state, "text", alt)] });
}

export function figureTokens(state: TokenMaker, given: Token, alt: string, { image, wrapper }: Figure): Token[] {
  const token = imageToken(state, given, alt, image);
  if (!wrapper) return [token];
  const tag = wrapper.href ? "a" : "span";
  const open = new state.Token(WRAPPER_OPEN, tag, 1);
  if (wrapper.href) open.attrSet("href", wrapper.href);
  if (wrapper.className) open.attrSet("class", wrapper.className);
  if (wrapper.hidden) open.attrSet("hidden", "");
  return [open, token, new state.Token("excaledge_close", tag, -1)];
}
