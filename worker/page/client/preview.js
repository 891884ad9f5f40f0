import { find, messageOf } from "./dom.js";

/** @import { Picture } from "./api.js" */

/** Shows the outcome of the latest request, and never that of one it has overtaken. */
export class Preview {
  #latest = new AbortController();
  #shownUrl = "";
  #images;
  #error;
  #warnings;

  /**
   * @param {string} subject The prefix of its error's and warnings' ids.
   * @param {HTMLImageElement[]} images
   */
  constructor(subject, images) {
    this.#images = images;
    this.#error = find(`#${subject}-error`, HTMLElement);
    this.#warnings = find(`#${subject}-warnings`, HTMLElement);
  }

  /**
   * @param {(signal: AbortSignal) => Promise<Picture>} load
   * @param {(picture: Picture | undefined) => void} whenSettled Gets no picture after an error.
   * @returns {Promise<void>}
   */
  async show(load, whenSettled) {
    this.#latest.abort();
    this.#latest = new AbortController();
    const { signal } = this.#latest;
    this.#markBusy(true);
    let failure = "";
    const picture = await load(signal).catch((error) => {
      failure = messageOf(error);
      return undefined;
    });
    if (signal.aborted) return;
    this.#display(picture);
    this.report(failure, picture?.warnings ?? []);
    whenSettled(picture);
    this.#markBusy(false);
  }

  /**
   * @param {string} error
   * @param {string[]} warnings
   */
  report(error, warnings) {
    this.#error.textContent = error;
    this.#warnings.replaceChildren(
      ...warnings.map((textContent) => Object.assign(document.createElement("li"), { textContent })),
    );
  }

  /** @param {Picture | undefined} picture */
  #display(picture) {
    URL.revokeObjectURL(this.#shownUrl);
    this.#shownUrl = picture ? URL.createObjectURL(picture.blob) : "";
    for (const image of this.#images) {
      image.hidden = !picture;
      if (picture) image.src = this.#shownUrl;
    }
  }

  /** @param {boolean} isBusy */
  #markBusy(isBusy) {
    for (const { parentElement } of this.#images) parentElement?.setAttribute("aria-busy", String(isBusy));
  }
}
