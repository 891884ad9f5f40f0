/** The picture's options as form fields, made from the renderer's own definitions. */
import { html } from "hono/html";
import { OPTION_SPECS, type OptionSpec, type RenderOptions } from "../../shared-render/index.ts";

export type Markup = ReturnType<typeof html>;
type Name = keyof RenderOptions;

const MAIN_OPTIONS: Name[] = ["format", "theme", "scale", "padding", "background", "frame", "transparent"];
/** `dark` only repeats `theme`. */
const MORE_OPTIONS = (Object.keys(OPTION_SPECS) as Name[]).filter(
  (name) => !MAIN_OPTIONS.includes(name) && name !== "dark",
);

const PRESETS: Partial<Record<Name, string>> = { format: "svg" };
/** Left alone, these follow the file's own settings or the kind of request, so even their usual value is worth naming. */
const INITIALLY_UNSET: Name[] = ["theme", "text"];

export function choiceList(choices: readonly string[], chosen: unknown): Markup[] {
  return choices.map((choice) => html`<option ${choice === chosen ? "selected" : ""}>${choice}</option>`);
}

function choicesOf({ schema }: OptionSpec): string[] | undefined {
  // A PDF is no picture for a page to show. It is among the downloads.
  return "options" in schema ? (schema.options as string[]).filter((choice) => choice !== "pdf") : undefined;
}

function field(name: Name): Markup {
  const spec = OPTION_SPECS[name];
  const caption = name[0].toUpperCase() + name.slice(1);
  const fallback = String(spec.default ?? "");
  const isUnset = INITIALLY_UNSET.includes(name);
  const shared = html`name="${name}" title="${spec.description}" data-default="${isUnset || spec.kind === "number" ? "" : fallback}"`;
  const hint = MORE_OPTIONS.includes(name) ? html`<small>${spec.description}</small>` : "";
  if (spec.kind === "flag") {
    return html`<label class="flag"><input type="checkbox" ${shared}><span>${caption} ${hint}</span></label>`;
  }
  const choices = choicesOf(spec);
  const control = choices
    ? html`<select ${shared}>${isUnset ? html`<option value="">default</option>` : ""}${choiceList(choices, isUnset ? "" : (PRESETS[name] ?? spec.default))}</select>`
    : html`<input ${shared} inputmode="${spec.kind === "number" ? "decimal" : "text"}" placeholder="${fallback || "auto"}" autocapitalize="off" spellcheck="false">`;
  return html`<label><span>${caption}</span>${control}${hint}</label>`;
}

export function optionFields(): Markup {
  return html`
    <div class="fields">${MAIN_OPTIONS.map(field)}</div>
    <details><summary>More options</summary><div class="fields">${MORE_OPTIONS.map(field)}</div></details>`;
}
