/** Typesets TeX with MathJax. No package here can load, link or style anything, and every step is counted. */
import "@mathjax/src/mjs/input/tex/ams/AmsConfiguration.js";
import "@mathjax/src/mjs/input/tex/amscd/AmsCdConfiguration.js";
import "@mathjax/src/mjs/input/tex/base/BaseConfiguration.js";
import "@mathjax/src/mjs/input/tex/bbox/BboxConfiguration.js";
import "@mathjax/src/mjs/input/tex/boldsymbol/BoldsymbolConfiguration.js";
import "@mathjax/src/mjs/input/tex/braket/BraketConfiguration.js";
import "@mathjax/src/mjs/input/tex/cancel/CancelConfiguration.js";
import "@mathjax/src/mjs/input/tex/cases/CasesConfiguration.js";
import "@mathjax/src/mjs/input/tex/centernot/CenternotConfiguration.js";
import "@mathjax/src/mjs/input/tex/color/ColorConfiguration.js";
import "@mathjax/src/mjs/input/tex/colortbl/ColortblConfiguration.js";
import "@mathjax/src/mjs/input/tex/configmacros/ConfigMacrosConfiguration.js";
import "@mathjax/src/mjs/input/tex/enclose/EncloseConfiguration.js";
import "@mathjax/src/mjs/input/tex/extpfeil/ExtpfeilConfiguration.js";
import "@mathjax/src/mjs/input/tex/fontsizev3/FontSizeV3Configuration.js";
import "@mathjax/src/mjs/input/tex/gensymb/GensymbConfiguration.js";
import "@mathjax/src/mjs/input/tex/mathtools/MathtoolsConfiguration.js";
import "@mathjax/src/mjs/input/tex/mhchem/MhchemConfiguration.js";
import "@mathjax/src/mjs/input/tex/newcommand/NewcommandConfiguration.js";
import "@mathjax/src/mjs/input/tex/noundefined/NoUndefinedConfiguration.js";
import "@mathjax/src/mjs/input/tex/textcomp/TextcompConfiguration.js";
import "@mathjax/src/mjs/input/tex/textmacros/TextMacrosConfiguration.js";
import "@mathjax/src/mjs/input/tex/unicode/UnicodeConfiguration.js";
import "@mathjax/src/mjs/input/tex/upgreek/UpgreekConfiguration.js";
import "@mathjax/src/mjs/input/tex/verb/VerbConfiguration.js";
import { MathJaxMhchemFontExtension } from "@mathjax/mathjax-mhchem-font-extension/mjs/svg.js";
import { MathJaxTexFont } from "@mathjax/mathjax-tex-font/mjs/svg.js";
import type { LiteElement } from "@mathjax/src/mjs/adaptors/lite/Element.js";
import { liteAdaptor } from "@mathjax/src/mjs/adaptors/liteAdaptor.js";
import { STATE } from "@mathjax/src/mjs/core/MathItem.js";
import { AbstractMmlTokenNode, type MmlNode } from "@mathjax/src/mjs/core/MmlTree/MmlNode.js";
import { HTMLDocument } from "@mathjax/src/mjs/handlers/html/HTMLDocument.js";
import type { ColumnState } from "@mathjax/src/mjs/input/tex/ColumnParser.js";
import { HandlerType } from "@mathjax/src/mjs/input/tex/HandlerTypes.js";
import type ParseOptions from "@mathjax/src/mjs/input/tex/ParseOptions.js";
import TexParser from "@mathjax/src/mjs/input/tex/TexParser.js";
import { SVG } from "@mathjax/src/mjs/output/svg.js";
import { RenderError } from "../../errors.ts";
import type { Budget } from "../../limits.ts";
import { messageOf } from "../../warnings.ts";
import { restoreColumns, restoreLayout, restoreMetrics } from "./mathjax-3.ts";
import { isolatedTex } from "./mathjax-isolation.ts";

const PACKAGES = [
  "base",
  "ams",
  "amscd",
  "bbox",
  "boldsymbol",
  "braket",
  "cancel",
  "cases",
  "centernot",
  "color",
  "colortbl",
  "configmacros",
  "enclose",
  "extpfeil",
  "gensymb",
  "mathtools",
  "mhchem",
  "newcommand",
  "noundefined",
  "textcomp",
  "textmacros",
  "unicode",
  "upgreek",
  "verb",
];
/** MathJax puts a tag at the page's edge, and a formula by itself has no page. */
const MACROS = { tag: ["\\qquad\\text{(#1)}", 1] };
const MAX_CHARACTERS = 3000;
/** A step reads one character or command, after macros are expanded, or lays out one node or character. */
const MAX_STEPS = 6000;
/** A step takes about as long as setting this many characters of text. */
const CHARACTERS_PER_STEP = 9;
/** What setting up MathJax for a formula costs, in steps. */
const SET_UP_STEPS = 20;
const BEFORE_OTHER_FILTERS = -10;
const MAX_COLUMN_TEMPLATE = 300;
/** MathJax repeats columns as often as it is told, so a count may have two digits. */
const SMALL_COUNT = /^\s*(?:\[\w*\]\s*)?(?:\d|\{\s*\d{1,2}\s*\})/;

MathJaxTexFont.addExtension(MathJaxMhchemFontExtension);
const font = new MathJaxTexFont();
restoreMetrics(font);

/** What the formula that is being typeset has used and met. Typesetting is synchronous, so there is only one. */
let current: { budget: Budget; steps: number; unknown: string | undefined } | undefined;

function spend(steps: number): void {
  if (!current) return;
  current.steps += steps;
  current.budget.spend("characters", Math.min(steps, MAX_STEPS) * CHARACTERS_PER_STEP);
  if (current.steps > MAX_STEPS) throw new Error(`It takes more than ${MAX_STEPS} steps to typeset.`);
}

// MathJax's own limits hold for one group each, and groups multiply. Every group's parser passes through here.
const { parse } = TexParser.prototype;
TexParser.prototype.parse = function (kind, input) {
  const [, name] = input;
  spend(1);
  const takesCount = kind === HandlerType.ENVIRONMENT && /align(?:ed)?at/.test(name);
  if (takesCount && !SMALL_COUNT.test(this.string.slice(this.i))) throw new Error("It has too many columns.");
  return parse.call(this, kind, input);
};

function limitColumns({ columnParser: { columnHandler } }: ParseOptions): void {
  const repeat = columnHandler["*"];
  columnHandler["*"] = (state: ColumnState) => {
    const isSmall = SMALL_COUNT.test(state.template.slice(state.i)) && state.template.length <= MAX_COLUMN_TEMPLATE;
    if (!isSmall) throw new Error("It has too many columns.");
    repeat(state);
  };
}

/** Counts the steps of laying out a node. */
function review(node: MmlNode): void {
  const text = node instanceof AbstractMmlTokenNode ? node.getText() : "";
  spend(text.length || 1);
  // That is how an unknown command is shown.
  if (current && /^\\[a-z]+$/i.test(text) && node.attributes.get("mathcolor") === "red") current.unknown ??= text;
  if (!node.isKind("mtable")) return;
  spend((node.childNodes.length * Math.max(...node.childNodes.map((row) => row.childNodes.length))) / 10);
  // Some tables would be as wide as the page.
  node.attributes.set("width", "auto");
}

export interface Setting {
  /** Only its definitions count. It has a formula's limits to itself. */
  preamble?: string;
  isInline?: boolean;
  /** The MathJax whose layout is followed. Default 3. */
  version?: 3 | 4;
}

export class BadPreamble extends RenderError {}

/** Runs MathJax on one piece of TeX, within the limits. */
function bounded<Result>(tex: string, budget: Budget, run: () => Result, Fault: typeof RenderError): Result {
  current = { budget, steps: 0, unknown: undefined };
  try {
    if (tex.length > MAX_CHARACTERS) throw new Error(`It has more than ${MAX_CHARACTERS} characters.`);
    spend(SET_UP_STEPS + tex.length / CHARACTERS_PER_STEP);
    return run();
  } catch (error) {
    throw error instanceof RenderError ? error : new Fault("bad-input", messageOf(error).replace(/\b$/, "."));
  } finally {
    current = undefined;
  }
}

/** Gives an `svg` element in thousandths of an em, and the first command that is shown by name since it is unknown. */
export function typeset(
  tex: string,
  budget: Budget,
  { preamble, isInline, version = 3 }: Setting = {},
): { svg: LiteElement; unknown: string | undefined } {
  const input = isolatedTex({
    packages: version === 3 ? [...PACKAGES, "fontsizev3"] : PACKAGES,
    macros: MACROS,
    formatError: (_: unknown, { message }: { message: string }) => {
      throw new Error(message);
    },
  });
  limitColumns(input.parseOptions);
  input.postFilters.add(() => input.parseOptions.root.walkTree(review));
  if (version === 3) {
    restoreColumns(input.parseOptions);
    input.postFilters.add(() => input.parseOptions.root.walkTree(restoreLayout), BEFORE_OTHER_FILTERS);
  }
  const output = new SVG({ fontData: font, fontCache: "none", linebreaks: { inline: false } });
  const adaptor = liteAdaptor();
  const page = new HTMLDocument(adaptor.parse(""), adaptor, { InputJax: input, OutputJax: output });
  if (preamble) bounded(preamble, budget, () => page.convert(preamble, { end: STATE.COMPILED }), BadPreamble);
  const convert = (): ReturnType<typeof typeset> => {
    const container = page.convert(tex.replaceAll("\\tag*", "\\qquad\\text"), { display: !isInline }) as LiteElement;
    return { svg: container.children[0] as LiteElement, unknown: current?.unknown };
  };
  return bounded(tex, budget, convert, RenderError);
}
