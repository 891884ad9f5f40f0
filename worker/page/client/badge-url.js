import { urlOf } from "./api.js";

/**
 * @typedef {object} BadgeFields
 * @property {string} label
 * @property {string} message
 * @property {string} color
 * @property {string} labelColor
 * @property {string} style
 * @property {string} theme
 */

/**
 * Shields' escapes. Beside an underscore or another space, a space cannot be written as `_`.
 * @param {string} text
 * @returns {string}
 */
function escapeText(text) {
  const doubled = text.toWellFormed().replace(/[-_]/g, "$&$&");
  return encodeURIComponent(doubled.replace(/(?<![_ ]) (?![_ ])/g, "_"));
}

/**
 * @param {BadgeFields} fields
 * @param {{ path: string, ref?: string }} [counted] A repository's drawing, whose element count is the message.
 * @returns {string}
 */
export function badgeUrl({ label, message, color, labelColor, style, theme }, counted) {
  const bareColor = color.replace(/^#/, "");
  const look = {
    labelColor: labelColor.replace(/^#/, "") || undefined,
    style: style === "flat" ? undefined : style,
    theme: theme === "light" ? undefined : theme,
  };
  if (counted) {
    return urlOf(`badge/${counted.path}.svg`, { ref: counted.ref, label, color: bareColor || undefined, ...look });
  }
  // In the path, a label's last dash would be read as the message's first.
  const isInPath = label !== "" && !label.endsWith("-");
  const pathColor = encodeURIComponent(bareColor.toWellFormed() || "brightgreen").replaceAll("-", "%2D");
  const path = [...(isInPath ? [escapeText(label)] : []), escapeText(message), pathColor].join("-");
  return urlOf(`badge/${path}.svg`, { label: isInPath ? undefined : label || undefined, ...look });
}
