/** Where the app is mounted: this file is served at `page/{version}/api.js` below it. */
const BASE = new URL("../../", import.meta.url);

/** @typedef {Record<string, string | undefined>} Query */

/**
 * @typedef {object} Picture
 * @property {Blob} blob
 * @property {string[]} warnings
 * @property {number} width
 * @property {number} height
 * @property {string | null} savedTheme
 */

/**
 * @param {string} path Below the app's base, already percent-encoded.
 * @param {Query} query
 * @returns {string}
 */
export function urlOf(path, query = {}) {
  const url = new URL(`./${path}`, BASE);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, value);
  }
  return url.href;
}

/**
 * Like `fetch`, but any failure is an error with a message for the user.
 * @param {string} url
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
export async function request(url, init) {
  const response = await fetch(url, init).catch((cause) => {
    throw new Error("The server could not be reached. Check your connection and try again.", { cause });
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `The server answered with status ${response.status}.`);
}

/**
 * @param {string} url
 * @param {RequestInit} [init]
 * @returns {Promise<Picture>}
 */
export async function fetchPicture(url, init) {
  const response = await request(url, init);
  const { headers } = response;
  const blob = await response.blob();
  // A badge's error comes with status 200, and with the cause as its title.
  if (headers.has("X-Error-Code")) throw new Error(titleIn(await blob.text()));
  return {
    blob,
    warnings: JSON.parse(headers.get("X-Render-Warnings") ?? "[]"),
    width: Number(headers.get("X-Render-Width")),
    height: Number(headers.get("X-Render-Height")),
    savedTheme: headers.get("X-Saved-Theme"),
  };
}

/**
 * @param {string} svg
 * @returns {string}
 */
function titleIn(svg) {
  /** @type {Record<string, string>} */
  const named = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
  const title = /<title>(.*?)<\/title>/s.exec(svg)?.[1] ?? "The badge could not be drawn.";
  return title.replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => named[name] ?? String.fromCodePoint(Number(code)));
}
