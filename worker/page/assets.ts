/// <reference path="./raw.d.ts" />

import { inflateSync } from "node:zlib";
import type { FontManifest } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import api from "./client/api.js?raw" with { type: "text" };
import badgePanel from "./client/badge-panel.js?raw" with { type: "text" };
import badgeUrl from "./client/badge-url.js?raw" with { type: "text" };
import controls from "./client/controls.css?raw" with { type: "text" };
import dom from "./client/dom.js?raw" with { type: "text" };
import drawing from "./client/drawing.js?raw" with { type: "text" };
import icon from "./client/icon.svg?raw" with { type: "text" };
import intake from "./client/intake.js?raw" with { type: "text" };
import layout from "./client/layout.css?raw" with { type: "text" };
import main from "./client/main.js?raw" with { type: "text" };
import picturePanel from "./client/picture-panel.js?raw" with { type: "text" };
import preview from "./client/preview.js?raw" with { type: "text" };
import snippetBox from "./client/snippet-box.js?raw" with { type: "text" };
import snippets from "./client/snippets.js?raw" with { type: "text" };

export const SCRIPTS: Record<string, string> = {
  "api.js": api,
  "badge-panel.js": badgePanel,
  "badge-url.js": badgeUrl,
  "dom.js": dom,
  "drawing.js": drawing,
  "intake.js": intake,
  "main.js": main,
  "picture-panel.js": picturePanel,
  "preview.js": preview,
  "snippet-box.js": snippetBox,
  "snippets.js": snippets,
};

const TEXTS = new Map([...Object.entries(SCRIPTS), ["style.css", layout + controls], ["icon.svg", icon]]);

const TYPES: Record<string, string> = {
  js: "text/javascript; charset=utf-8",
  css: "text/css; charset=utf-8",
  svg: "image/svg+xml; charset=utf-8",
};

let textsHash: string | undefined;

/** Part of every asset's URL, so that browsers may keep them for good. */
export async function assetsVersion(fontManifest: FontManifest): Promise<string> {
  textsHash ??= await sha256(JSON.stringify([...TEXTS]));
  return textsHash.slice(0, 8) + fontManifest.version.slice(0, 8);
}

export async function findAsset(
  name: string,
  fontManifest: FontManifest,
  loadFontShard: (file: string) => Promise<Uint8Array>,
): Promise<{ body: string | Uint8Array; contentType: string } | undefined> {
  if (name === "excalifont.ttf") {
    // Its Latin letters, from the shard that the renderer has anyway.
    const [latin] = fontManifest.typefaces.Excalifont;
    return { body: inflateSync(await loadFontShard(latin.file)), contentType: "font/ttf" };
  }
  const body = TEXTS.get(name);
  return body === undefined ? undefined : { body, contentType: TYPES[name.split(".")[1]] };
}
