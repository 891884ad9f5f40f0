import { fetchPicture, urlOf } from "./api.js";
import { find, messageOf, onEdit, save } from "./dom.js";
import { storedDrawing } from "./drawing.js";
import { Preview } from "./preview.js";
import { snippetBox } from "./snippet-box.js";

/** @import { Picture, Query } from "./api.js" */
/** @import { Drawing } from "./drawing.js" */

/**
 * The options that differ from the server's defaults, and that mean something in this format.
 * @param {HTMLFormElement} form
 * @param {string} format
 * @returns {Query}
 */
function optionsIn(form, format) {
  const idle = ["format", format !== "svg" && "text", ...(format === "pdf" ? [] : ["pages", "paper"])];
  const fields = /** @type {HTMLInputElement[]} */ ([...form.elements]);
  const entries = fields.flatMap(({ name, type, value, checked, dataset }) => {
    const given = type === "checkbox" ? String(checked) : value.trim();
    return given === "" || given === dataset.default || idle.includes(name) ? [] : [[name, given]];
  });
  return Object.fromEntries(entries);
}

/**
 * @param {Drawing} drawing
 * @param {string} format
 * @param {Query} options
 * @param {AbortSignal} [signal]
 * @returns {Promise<Picture>}
 */
function render({ upload, pictureUrl }, format, options, signal) {
  if (!upload && pictureUrl) return fetchPicture(pictureUrl(format, options), { signal });
  return fetchPicture(urlOf(`render.${format}`, options), { method: "POST", body: upload, signal });
}

/**
 * The picture with its options, snippets and downloads.
 * @param {(drawing: Drawing | undefined) => void} onShown
 * @returns {(load: () => Promise<Drawing>) => void} Opens a drawing.
 */
export function picturePanel(onShown) {
  const form = find("#options", HTMLFormElement);
  const formatField = find("#options [name=format]", HTMLSelectElement);
  const image = find("#picture", HTMLImageElement);
  const alt = find("#alt", HTMLInputElement);
  const storeForm = /** @type {HTMLFormElement | null} */ (document.querySelector("#store"));
  const storeError = find("#store-error", HTMLElement);
  const downloads = [...find("#downloads", HTMLElement).querySelectorAll("button")];
  const preview = new Preview("picture", [image]);
  const showSnippet = snippetBox("#picture-snippet");
  /** @type {Promise<Drawing>} */
  let opened;
  /** @type {Drawing | undefined} */
  let shown;
  /**
   * What the picture was made with. The form may already hold values that have not been tried.
   * @type {{ format: string, options: Query }}
   */
  let settings = { format: "", options: {} };

  const describe = () => {
    const { pictureUrl } = shown ?? {};
    const { format, options } = settings;
    image.alt = alt.value || (shown?.name ?? "");
    alt.placeholder = shown?.name ?? "";
    /** @param {string | undefined} theme */
    const themed = (theme = options.theme) => ({ ...options, theme });
    showSnippet(pictureUrl && { alt: image.alt, url: (theme) => pictureUrl(format, themed(theme)) });
  };

  const refresh = () => {
    const format = formatField.value;
    const options = optionsIn(form, format);
    /** @type {Drawing} */
    let drawing;
    /** @param {AbortSignal} signal */
    const load = async (signal) => {
      drawing = await opened;
      // The preview is fetched, so the service cannot tell that it is for an <img>.
      return render(drawing, format, format === "svg" ? { text: "outlines", ...options } : options, signal);
    };
    preview.show(load, (picture) => {
      shown = picture && drawing;
      settings = { format, options };
      find("#stage", HTMLElement).dataset.theme =
        (options.theme === "saved" ? picture?.savedTheme : options.theme) ?? "light";
      find("#saved-dark", HTMLElement).hidden = picture?.savedTheme !== "dark" || options.theme !== undefined;
      find("#caption", HTMLElement).textContent = picture
        ? `${drawing.name} · ${picture.width} × ${picture.height} · ${Math.ceil(picture.blob.size / 1000)} kB`
        : "Nothing to show";
      find("#link-note", HTMLElement).textContent = shown?.note ?? "The snippets appear once there is a picture.";
      storeError.textContent = "";
      if (storeForm) storeForm.hidden = !shown?.upload;
      for (const button of downloads) button.disabled = !shown;
      describe();
      onShown(shown);
    });
  };

  /** @param {() => Promise<Drawing>} load */
  const open = (load) => {
    opened = load();
    refresh();
  };

  /** @param {string} format */
  const download = async (format) => {
    const drawing = shown;
    if (!drawing) return;
    try {
      const { blob, warnings } = await render(drawing, format, optionsIn(form, format));
      preview.report("", warnings);
      save(blob, `${drawing.name}.${format}`);
    } catch (error) {
      preview.report(messageOf(error), []);
    }
  };

  onEdit(form, refresh);
  alt.addEventListener("input", describe);
  for (const button of downloads) button.addEventListener("click", () => download(button.value));
  storeForm?.addEventListener("submit", async (event) => {
    event.preventDefault();
    const drawing = shown;
    if (!drawing) return;
    try {
      const stored = await storedDrawing(drawing, find("#store [name=token]", HTMLInputElement).value.trim());
      if (shown === drawing) open(async () => stored);
    } catch (error) {
      storeError.textContent = messageOf(error);
    }
  });
  return open;
}
