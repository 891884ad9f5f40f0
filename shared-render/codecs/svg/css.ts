/**
 * Takes outside references out of CSS. It treats strings and comments like everything else, so there is no parse on
 * which it could disagree with a browser.
 */

const ESCAPE = /\\(?:([\da-f]{1,6})(?:\r\n|[ \t\r\n\f])?|([\s\S]))/gi;
/** Always matches after `url(`, whatever follows, so that the search is linear. */
const URL_FUNCTION = /(?:url|src)\([ \t\r\n\f]*(?:"([^"]*)"\s*|'([^']*)'\s*|([^)]*))\)?/gi;
const IMPORT_RULE = /@import\s*(?:url\([^)]*\)?|"[^"]*"?|'[^']*'?)?[^;{}]*;?/gi;
/** Functions that take an address as a plain string, or run code. */
const OTHER_LOADER = /(?:image-set|image|expression)\(/gi;

/** `\75rl(` is `url(`. Other escapes are written at full length, so that they cannot take in what follows. */
function withPlainLetters(css: string): string {
  return css.replace(ESCAPE, (whole, hex: string | undefined, literal: string | undefined) => {
    const character = literal ?? String.fromCharCode(Math.min(0xffff, Number.parseInt(hex ?? "", 16)));
    if (/[a-z-]/i.test(character)) return character;
    return hex ? `\\${hex.padStart(6, "0")} ` : whole;
  });
}

/** `keep` gives the address to write in place of one, or nothing to remove it. */
export function cleanCss(css: string, keep: (url: string) => string | undefined, onRemoved: () => void): string {
  const remove = (replacement: string) => (): string => {
    onRemoved();
    return replacement;
  };
  return withPlainLetters(css)
    .replace(IMPORT_RULE, remove(" "))
    .replace(OTHER_LOADER, remove("removed("))
    .replace(URL_FUNCTION, (_, doubleQuoted?: string, singleQuoted?: string, bare?: string) => {
      const kept = keep((doubleQuoted ?? singleQuoted ?? bare ?? "").trim());
      return kept === undefined
        ? "none "
        : `url(${kept.replace(/[\s"'()\\]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)})`;
    });
}

/** The ids that a value refers to, once it has been cleaned. */
export function referencedIds(css: string): string[] {
  return css.includes("url(#") ? Array.from(css.matchAll(/url\(#([^()]*)\)/g), ([, id]) => id) : [];
}

/** The last value that a list of declarations gives a property. */
export function declaredValue(declarations: string, property: string): string | undefined {
  const declaration = declarations
    .split(";")
    .findLast((each) => each.split(":", 1)[0].trim().toLowerCase() === property);
  return declaration
    ?.slice(declaration.indexOf(":") + 1)
    .replace("!important", "")
    .trim();
}

export interface CssRule {
  selectors: string;
  declarations: string;
}

/** The innermost rules of a style sheet, whatever at-rules are around them. */
export function cssRules(sheet: string): CssRule[] {
  return sheet
    .replace(/\/\*[\s\S]*?(?:\*\/|$)/g, "")
    .split("}")
    .map((block) => block.split("{"))
    .filter((parts) => parts.length > 1)
    .map((parts) => ({
      selectors: parts[parts.length - 2].replace(/^[\s\S]*;/, "").trim(),
      declarations: parts[parts.length - 1],
    }));
}
