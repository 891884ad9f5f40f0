import { html } from "hono/html";
import { FORMATS } from "../../shared-render/index.ts";
import { NAMED_COLORS } from "../badges/colors.ts";
import { STYLE_NAMES } from "../badges/styles.ts";
import { SCRIPTS } from "./assets.ts";
import { EXAMPLE } from "./example.ts";
import { choiceList, type Markup, optionFields } from "./option-fields.ts";

export interface PageContext {
  /** The path at which the app is mounted, ending in a slash. */
  base: string;
  version: string;
  /** Whether `POST /scenes` is on. */
  canStore: boolean;
}

const SNIPPET_KINDS = { markdown: "Markdown", html: "HTML", picture: "Light + dark", url: "URL" };

function snippetBox(subject: string): Markup {
  const kinds = Object.entries(SNIPPET_KINDS).map(
    ([kind, caption], index) =>
      html`<label><input type="radio" name="${subject}-snippet" value="${kind}" ${index === 0 ? "checked" : ""}><span>${caption}</span></label>`,
  );
  return html`
    <div class="snippet" id="${subject}-snippet">
      <div class="kinds" role="radiogroup" aria-label="Kind of ${subject} snippet">${kinds}</div>
      <textarea readonly rows="3" aria-label="The ${subject}'s snippet" spellcheck="false"></textarea>
      <button type="button" class="primary" aria-label="Copy the ${subject}'s snippet" disabled>Copy</button>
      <span class="copied" role="status"></span>
    </div>`;
}

function messages(subject: string): Markup {
  return html`
    <p class="error" id="${subject}-error" role="alert"></p>
    <ul class="warnings" id="${subject}-warnings" aria-label="Warnings" aria-live="polite"></ul>`;
}

const STORE_FORM = html`
  <form id="store" class="row" hidden>
    <label><span>This server's API token</span><input name="token" type="password" autocomplete="off" required></label>
    <button>Store for a short link</button>
  </form>`;

function pictureSection({ canStore }: PageContext): Markup {
  return html`
    <section aria-label="Picture">
      <form id="source" class="row">
        <label><span>Link to a drawing on GitHub, GitLab, excalidraw.com or anywhere else</span>
          <input name="link" inputmode="url" placeholder="https://github.com/you/repo/blob/main/flow.excalidraw" autocapitalize="off" spellcheck="false" required>
        </label>
        <button class="primary">Render</button>
        <button type="button" id="choose">Choose a file</button>
        <input type="file" id="file" hidden>
      </form>
      <p class="hint">Or drop a file anywhere on this page, or paste what you copied in Excalidraw.</p>
      <div class="workbench">
        <div>
          <figure id="stage" class="sketched" data-example="${EXAMPLE}">
            <div class="canvas"><img id="picture" alt="" hidden></div>
            <figcaption id="caption" role="status"></figcaption>
          </figure>
          ${messages("picture")}
        </div>
        <div>
          <form id="options" aria-label="Options">${optionFields()}</form>
          <div class="downloads" id="downloads" role="group" aria-label="Download">
            <span>Download</span>
            ${FORMATS.map((format) => html`<button type="button" value="${format}" disabled>${format.toUpperCase()}</button>`)}
          </div>
        </div>
      </div>
      <p class="hint" id="saved-dark" hidden>This file was saved in the dark theme. Choose the theme “saved” to show it that way.</p>
      <h2>Put it in a README</h2>
      <p class="hint" id="link-note"></p>
      ${snippetBox("picture")}
      <div class="extras">
        <label><span>Description (alt text)</span><input id="alt"></label>
        ${canStore ? STORE_FORM : ""}
      </div>
      <p class="error" id="store-error" role="alert"></p>
    </section>`;
}

function badgeSection(): Markup {
  const colorField = (name: string, caption: string, placeholder: string): Markup =>
    html`<label><span>${caption}</span><input name="${name}" list="colors" placeholder="${placeholder}" autocapitalize="off" spellcheck="false"></label>`;
  return html`
    <section id="badges" aria-labelledby="badges-heading">
      <h2 id="badges-heading">Make a badge</h2>
      <p class="hint">The same URLs as Shields, drawn by hand.</p>
      <div class="workbench">
        <div>
          <div class="swatches sketched">
            <div class="light"><img class="magnified" alt="" aria-hidden="true" hidden><img id="badge-on-light" alt="" hidden></div>
            <div class="dark"><img class="magnified" alt="" aria-hidden="true" hidden><img id="badge-on-dark" alt="" hidden></div>
          </div>
          ${messages("badge")}
        </div>
        <form id="badge" class="fields" aria-label="Badge">
          <label><span>Label</span><input name="label" value="diagrams"></label>
          <label><span>Message</span><input name="message" value="up to date"></label>
          ${colorField("labelColor", "Label colour", "paper")} ${colorField("color", "Colour", "auto")}
          <label><span>Style</span><select name="style">${choiceList(STYLE_NAMES, "flat")}</select></label>
          <label><span>Badge theme</span><select name="theme">${choiceList(["light", "dark", "auto"], "light")}</select></label>
          <label class="flag"><input type="checkbox" name="count" disabled> Count the elements of the linked GitHub or GitLab drawing</label>
          <datalist id="colors">${choiceList(Object.keys(NAMED_COLORS), undefined)}</datalist>
        </form>
      </div>
      ${snippetBox("badge")}
    </section>`;
}

export function pageMarkup(context: PageContext): Markup {
  const { base, version } = context;
  const assets = `${base}page/${version}/`;
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <meta name="description" content="Turns an Excalidraw drawing into an SVG, PNG or PDF, and into a README link that stays current.">
    <title>excaledge: Excalidraw drawings as SVG, PNG and PDF</title>
    <link rel="icon" href="${assets}icon.svg">
    <link rel="stylesheet" href="${assets}style.css">
    <link rel="preload" href="${assets}excalifont.ttf" as="font" crossorigin>
    ${Object.keys(SCRIPTS).map((name) => html`<link rel="modulepreload" href="${assets}${name}">`)}
    <script type="module" src="${assets}main.js"></script>
  </head>
  <body>
    <header>
      <h1>excaledge</h1>
      <p>Excalidraw drawings as SVG, PNG and PDF, by a link that stays current.</p>
      <nav><a href="#badges">Badges</a> <a href="${base}openapi.json">API</a></nav>
    </header>
    <main>
      <noscript><p class="error">This page needs JavaScript. The API does not: try ${base}render.svg?url=…</p></noscript>
      ${pictureSection(context)} ${badgeSection()}
    </main>
  </body>
</html>`;
}
