const TYPING_PAUSE_MILLISECONDS = 250;

/**
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function find(selector, kind) {
  const element = document.querySelector(selector);
  if (element instanceof kind) return element;
  throw new Error(`The page has no ${kind.name} at ${selector}.`);
}

/**
 * Calls back after each change to the form: at once for a choice, after a pause for typing.
 * @param {HTMLFormElement} form
 * @param {() => void} callback
 */
export function onEdit(form, callback) {
  let timer = 0;
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => {
    clearTimeout(timer);
    timer = setTimeout(callback, event instanceof InputEvent ? TYPING_PAUSE_MILLISECONDS : 0);
  });
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // A browser may read the URL only after asking where to save.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
