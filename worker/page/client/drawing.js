/** The kinds of drawing that the page can show, and the link that each can give. */
import { request, urlOf } from "./api.js";

/** @import { Query } from "./api.js" */

/**
 * @typedef {object} Drawing
 * @property {string} name
 * @property {string} note What its link does, or why there is none.
 * @property {Blob} [upload] Its bytes, where it is hosted nowhere.
 * @property {(format: string, options: Query) => string} [pictureUrl]
 * @property {{ path: string, ref?: string }} [repositoryFile]
 */

/** GitHub's image proxy takes URLs of about 4,000 characters; the rest is for the host and the options. */
const LONGEST_INLINE_DATA = 3600;
/** A larger file never packs that small, so it is not worth trying. */
const LARGEST_INLINE_FILE = 200_000;

const NOTES = {
  repository: "This link follows the file: when it changes in the repository, so does the picture.",
  web: "This link fetches the drawing from its address, and follows it if it changes there.",
  share: "This link holds the share link's key, so whoever sees it can open the drawing. A share link never changes.",
  inline:
    "This link holds the whole drawing, so it will not follow later edits. " +
    "For one that does, commit the file and paste its link above.",
  unlinkable:
    "This file is too large to fit in a link, and the server has not stored it. " +
    "Download the picture, or commit the file and paste its link above.",
  stored: "The drawing is stored on this server. Anyone with the link can see it, and it will not follow later edits.",
};

/**
 * @param {string} fileName
 * @returns {string}
 */
function nameOf(fileName) {
  return fileName.replace(/(\.(excalidraw|excalidrawlib|json|md|svg|png))+$/i, "") || "drawing";
}

/**
 * @param {string} link
 * @returns {string}
 */
function fileNameIn(link) {
  const last = new URL(link).pathname.split("/").at(-1) ?? "";
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

/**
 * @param {string} text
 * @returns {Promise<Drawing>}
 */
export async function linkedDrawing(text) {
  const link = /^[\w-]+(\.[\w-]+)+\//.test(text) ? `https://${text}` : text;
  const { path, ref } = await (await request(urlOf("page/short-link", { url: link }))).json();
  const name = nameOf(fileNameIn(link));
  if (path) {
    return {
      name,
      note: NOTES.repository,
      repositoryFile: { path, ref },
      pictureUrl: (format, options) => urlOf(`${path}.${format}`, { ref, ...options }),
    };
  }
  return {
    name,
    note: link.includes("#json=") ? NOTES.share : NOTES.web,
    pictureUrl: (format, options) => urlOf(`render.${format}`, { url: link, ...options }),
  };
}

/**
 * The file as Kroki's URLs carry one: deflated, in base64url.
 * @param {Blob} file
 * @returns {Promise<string | undefined>}
 */
async function packed(file) {
  if (file.size > LARGEST_INLINE_FILE) return undefined;
  const deflated = await new Response(file.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  if ((deflated.byteLength * 4) / 3 > LONGEST_INLINE_DATA) return undefined;
  const base64 = btoa(String.fromCharCode(...new Uint8Array(deflated)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {File} file
 * @returns {Promise<Drawing>}
 */
export async function uploadedDrawing(file) {
  // A copy, because a browser stops reading a file once it has changed on disk.
  const bytes = await file.arrayBuffer().catch((cause) => {
    throw new Error(`"${file.name}" could not be read. Choose a file, not a folder.`, { cause });
  });
  const upload = new Blob([bytes]);
  const name = nameOf(file.name);
  const data = await packed(upload);
  if (!data) return { name, upload, note: NOTES.unlinkable };
  return {
    name,
    upload,
    note: NOTES.inline,
    pictureUrl: (format, options) => urlOf(`excalidraw/${format}/${data}`, options),
  };
}

/**
 * @param {Drawing} drawing
 * @param {string} token
 * @returns {Promise<Drawing>}
 */
export async function storedDrawing({ name, upload }, token) {
  const headers = { Authorization: `Bearer ${token}` };
  const { id } = await (await request(urlOf("scenes"), { method: "POST", body: upload, headers })).json();
  return { name, note: NOTES.stored, pictureUrl: (format, options) => urlOf(`s/${id}.${format}`, options) };
}
