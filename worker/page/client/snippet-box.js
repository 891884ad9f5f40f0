import { find } from "./dom.js";
import { SNIPPETS } from "./snippets.js";

/** @import { Embed } from "./snippets.js" */

/**
 * A choice of snippets with a button that copies one.
 * @param {string} selector
 * @returns {(embed: Embed | undefined) => void} Sets what the snippets show.
 */
export function snippetBox(selector) {
  const text = find(`${selector} textarea`, HTMLTextAreaElement);
  const button = find(`${selector} button`, HTMLButtonElement);
  const status = find(`${selector} [role=status]`, HTMLElement);
  /** @type {Embed | undefined} */
  let shown;

  const refresh = () => {
    text.value = shown ? SNIPPETS[find(`${selector} :checked`, HTMLInputElement).value](shown) : "";
    button.disabled = !shown;
    status.textContent = "";
  };

  find(selector, HTMLElement).addEventListener("change", refresh);
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      status.textContent = "Copied.";
    } catch {
      // Plain HTTP has no clipboard, and a browser may refuse it anywhere.
      text.focus();
      text.select();
      status.textContent = "The browser would not copy it. It is selected: copy it yourself.";
    }
  });

  return (embed) => {
    shown = embed;
    refresh();
  };
}
