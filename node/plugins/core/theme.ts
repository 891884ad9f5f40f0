/** A light and a dark picture, of which CSS shows one. An SVG in `<img>` cannot see the page's toggle itself. */
import { FLAG_WORDS } from "../../../shared-render/index.ts";
import type { GivenOptions } from "./link.ts";

/** An image has only one of these, because Astro's MDX joins classes with commas. */
export const PICTURE_CLASS = "excaledge";
export const THEME_CLASSES = ["excaledge-light", "excaledge-dark"];
/** For the link or the span around each. */
export const WRAPPER_CLASSES = ["excaledge-if-light", "excaledge-if-dark"];

/** No quotes and no `>`: some hosts escape the text of a `<style>`. */
const IN_DARK = ":is(.dark,[data-theme=dark]) *";
const IN_LIGHT = ":is(.light,[data-theme=light]) *";

/** The options of the light and the dark picture, or of the only one when the author chose a theme. */
export function themeVariants(options: GivenOptions): GivenOptions[] {
  const isDark = FLAG_WORDS.get(String(options.dark ?? false).toLowerCase()) !== false;
  if (isDark || (options.theme ?? "auto") !== "auto") return [options];
  return [
    { ...options, theme: "light", images: undefined },
    { ...options, theme: "dark" },
  ];
}

/**
 * The dark picture's wrapper is `hidden`, for readers who never get this style. Showing it has to beat the important
 * rule that Bootstrap has for that attribute, and Tailwind's, which is in the layer `base`.
 */
function showOne(isDark: string): string {
  const [light, dark] = WRAPPER_CLASSES;
  return (
    `.${THEME_CLASSES[0]}:is(${isDark}),.${light}:is(${isDark}),.${dark}:not(${isDark}){display:none!important}` +
    `@layer base{.${dark}[hidden]:is(${isDark}){display:inline!important}}`
  );
}

export function styleSheet(darkSelector: string | undefined): string {
  const pictures = `:where(.${[PICTURE_CLASS, ...THEME_CLASSES].join(",.")})`;
  const fit = `${pictures}{max-width:100%}${pictures}:where([width]){height:auto}`;
  if (darkSelector) return fit + showOne(`:is(${darkSelector}) *`);
  return (
    `${fit}@media (prefers-color-scheme:dark){${showOne(`${IN_DARK},:not(${IN_LIGHT})`)}}` +
    `@media not all and (prefers-color-scheme:dark){${showOne(IN_DARK)}}`
  );
}
