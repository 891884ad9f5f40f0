/** Every way in: the link field, the file chooser, dropping and pasting. */
import { find } from "./dom.js";

/**
 * @param {(source: string | File) => void} open Gets a link or a file.
 */
export function listenForDrawings(open) {
  const link = find("#source [name=link]", HTMLInputElement);
  const chooser = find("#file", HTMLInputElement);

  /** @param {string | File} source */
  const take = (source) => {
    link.value = typeof source === "string" ? source : "";
    open(source);
  };

  /**
   * @param {DataTransfer | null} data
   * @returns {string | File | undefined}
   */
  const sourceIn = (data) => {
    const text = data?.getData("text/plain").trim() ?? "";
    if (data?.files.length) return data.files[0];
    if (/^https?:\/\/\S+$/.test(text)) return text;
    return /^(\{|\[\s*\{|<svg|<\?xml|---\r?\n)/.test(text) ? new File([text], "drawing") : undefined;
  };

  /** @param {ClipboardEvent | DragEvent} event */
  const receive = (event) => {
    const source = sourceIn(event instanceof ClipboardEvent ? event.clipboardData : event.dataTransfer);
    const isForOtherField = event.target instanceof HTMLInputElement && event.target !== link;
    if (!source || (isForOtherField && typeof source === "string")) return;
    event.preventDefault();
    take(source);
  };

  find("#source", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    take(link.value.trim());
  });
  find("#choose", HTMLButtonElement).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    if (chooser.files?.length) take(chooser.files[0]);
    // Or choosing the same file again, after an edit, would be no change.
    chooser.value = "";
  });

  const { classList } = document.body;
  document.addEventListener("paste", receive);
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    classList.add("dropping");
  });
  document.addEventListener("dragleave", () => classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    classList.remove("dropping");
    receive(event);
  });
}
