/**
 * MathJax is made for one page, and three of its packages keep state in their modules, where it would pass from one
 * drawing to the next. All else that a formula can define belongs to its own `TeX`. Check that again after an upgrade,
 * or when a package is added: `tests/support/every-kind.ts` lists the ways to define something.
 */
import { MapHandler } from "@mathjax/src/mjs/input/tex/MapHandler.js";
import type ParseOptions from "@mathjax/src/mjs/input/tex/ParseOptions.js";
import { NoTags, TagsFactory } from "@mathjax/src/mjs/input/tex/Tags.js";
import type TexParser from "@mathjax/src/mjs/input/tex/TexParser.js";
import { Macro } from "@mathjax/src/mjs/input/tex/Token.js";
import type { CommandMap } from "@mathjax/src/mjs/input/tex/TokenMap.js";
import { TeX } from "@mathjax/src/mjs/input/tex.js";
import { numeric } from "@mathjax/src/mjs/util/Entities.js";
import type { OptionList } from "@mathjax/src/mjs/util/Options.js";

const HEIGHT_AND_DEPTH = /^(?:\d+\.?\d*|\.\d+),(?:\d+\.?\d*|\.\d+)$/;
const MATHTOOLS_TAGS = "MathtoolsTags";

// `mathtools` registers a class for each `TeX` under a new name, and no name can be removed. So all get the same one.
const { add, create } = TagsFactory;
const unnumbered = (name: string): string => (name.startsWith(MATHTOOLS_TAGS) ? MATHTOOLS_TAGS : name);
TagsFactory.add = (name, tags) => add(unnumbered(name), tags);
TagsFactory.create = (name) => create(unnumbered(name));

/** A character keeps the font that it was last given, to the end of its formula. */
function fontsOf({ packageData }: ParseOptions): Map<string, string> {
  if (!packageData.has("unicode")) packageData.set("unicode", new Map());
  return packageData.get("unicode");
}

/** `\unicode[height,depth][font]{number}`. The package's own remembers each character's font for ever. */
function parseUnicode(parser: TexParser): void {
  const name = "\\unicode";
  const first = parser.GetBrackets(name) ?? "";
  // MathJax makes no use of the height and depth either.
  const givenFont = HEIGHT_AND_DEPTH.test(first.replaceAll(" ", "")) ? parser.GetBrackets(name) : first;
  if (givenFont?.includes(";")) throw new Error(`Font name for ${name} can't contain semicolons`);
  const number = parser.GetArgument(name).trim().replace(/^0x/, "x");
  if (!/^(?:x[\dA-Fa-f]+|\d+)$/.test(number)) throw new Error(`Argument to ${name} must be a number`);
  const character = numeric(number);
  const fonts = fontsOf(parser.configuration);
  if (givenFont) fonts.set(character, givenFont);

  const [fontfamily, variant] = [fonts.get(character), String(parser.stack.env.font ?? "")];
  const attributes = fontfamily
    ? {
        fontfamily,
        ...(variant.includes("bold") && { fontweight: "bold" }),
        ...(/italic|-mathit/.test(variant) && { fontstyle: "italic" }),
      }
    : { ...(variant && { mathvariant: variant }) };
  const node = parser.create("token", "mtext", attributes, character);
  node.setProperty("unicode", true);
  parser.Push(node);
}

/** A parser that shares nothing with any other, and that nothing holds once its caller is done. */
export function isolatedTex(options: OptionList): TeX<unknown, unknown, unknown> {
  (MapHandler.getMap("unicode") as CommandMap).add("unicode", new Macro("unicode", parseUnicode));
  try {
    return new TeX(options);
  } finally {
    // That class holds this parser. It is now the default too, which `textmacros` would build into the next one.
    TagsFactory.add(MATHTOOLS_TAGS, NoTags);
  }
}
