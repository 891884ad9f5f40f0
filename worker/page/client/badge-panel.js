import { fetchPicture } from "./api.js";
import { badgeUrl } from "./badge-url.js";
import { find, onEdit } from "./dom.js";
import { Preview } from "./preview.js";
import { snippetBox } from "./snippet-box.js";

/** @import { BadgeFields } from "./badge-url.js" */
/** @import { Drawing } from "./drawing.js" */

/**
 * The badge builder.
 * @returns {(drawing: Drawing | undefined) => void} Tells it which drawing the page shows.
 */
export function badgePanel() {
  const form = find("#badge", HTMLFormElement);
  const count = find("#badge [name=count]", HTMLInputElement);
  const message = find("#badge [name=message]", HTMLInputElement);
  const images = [...find(".swatches", HTMLElement).querySelectorAll("img")];
  const preview = new Preview("badge", images);
  const showSnippet = snippetBox("#badge-snippet");
  /** @type {Drawing["repositoryFile"]} */
  let repositoryFile;

  const refresh = () => {
    const counted = count.checked ? repositoryFile : undefined;
    message.disabled = counted !== undefined;
    const entries = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
    const fields = /** @type {BadgeFields} */ (Object.fromEntries(entries));
    const alt = [fields.label, counted ? "element count" : fields.message].filter(Boolean).join(": ");
    /** @param {string} theme */
    const url = (theme = fields.theme) => badgeUrl({ ...fields, theme }, counted);
    preview.show(
      (signal) => fetchPicture(url(), { signal }),
      (picture) => {
        for (const image of images) image.alt = alt;
        showSnippet(picture && { alt, url });
      },
    );
  };

  onEdit(form, refresh);
  refresh();
  return (drawing) => {
    const hasChanged = drawing?.repositoryFile !== repositoryFile;
    repositoryFile = drawing?.repositoryFile;
    count.disabled = !repositoryFile;
    if (hasChanged && count.checked) refresh();
  };
}
