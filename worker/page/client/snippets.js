/**
 * @typedef {object} Embed
 * @property {string} alt
 * @property {(theme?: string) => string} url In this theme, or else in the chosen one.
 */

/** @type {Record<string, string>} */
const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/**
 * @param {string} text
 * @returns {string}
 */
function attribute(text) {
  return `"${text.replace(/[&<>"]/g, (character) => ENTITIES[character])}"`;
}

/**
 * URLs may hold these bare, but they would end a Markdown link or a table's cell.
 * @param {string} url
 * @returns {string}
 */
function markdownUrl(url) {
  return url.replace(/[()|]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** @type {Record<string, (embed: Embed) => string>} */
export const SNIPPETS = {
  markdown: ({ alt, url }) => `![${alt.replace(/[\\[\]<>&*_`~|$]/g, "\\$&")}](${markdownUrl(url())})`,
  html: ({ alt, url }) => `<img src=${attribute(url())} alt=${attribute(alt)}>`,
  picture: ({ alt, url }) =>
    [
      "<picture>",
      `  <source media="(prefers-color-scheme: dark)" srcset=${attribute(url("dark"))}>`,
      `  <img src=${attribute(url("light"))} alt=${attribute(alt)}>`,
      "</picture>",
    ].join("\n"),
  url: ({ url }) => url(),
};
