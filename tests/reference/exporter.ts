// Excalidraw's own exporter in headless Chromium, served from loopback with no other network.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { launchChromium } from "./chromium.ts";

const MODULES = join(import.meta.dirname, "../../node_modules");
const ASSETS = join(MODULES, "@excalidraw/excalidraw/dist/prod");
const BUNDLE = join(MODULES, ".cache/reference-exporter");
const INDEX = `<meta charset="utf-8"><script>EXCALIDRAW_ASSET_PATH = location.origin + "/"</script>
<script type="module" src="page.js"></script>`;

async function serve(request, response) {
  const { pathname } = new URL(request.url, "http://127.0.0.1");
  if (pathname === "/") return response.writeHead(200, { "content-type": "text/html" }).end(INDEX);
  const isFont = pathname.startsWith("/fonts/");
  const body = await readFile(join(isFont ? ASSETS : BUNDLE, pathname)).catch(() => null);
  response.writeHead(body ? 200 : 404, { "content-type": isFont ? "font/woff2" : "text/javascript" }).end(body);
}

export async function startExporter() {
  await build({
    entryPoints: [join(import.meta.dirname, "page.ts")],
    outdir: BUNDLE,
    bundle: true,
    splitting: true,
    format: "esm",
    conditions: ["production"],
    logLevel: "error",
  });
  const server = createServer(serve).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}`);
  await page.waitForFunction("window.exportScene");
  return {
    browser,
    /** Takes `{ format, dark, scale, frame, transparent }`, with a frame's id. Gives the bytes and the in-page time. */
    async render(scene, options = {}) {
      const input = [Buffer.from(scene).toString("base64"), "application/json", options];
      const { base64, ms } = await page.evaluate((args) => window.exportScene(...args), input);
      return { bytes: Buffer.from(base64, "base64"), ms };
    },
    /** What the editor finds when it opens a file of this media type. */
    load(file, type) {
      return page.evaluate((args) => window.loadScene(...args), [Buffer.from(file).toString("base64"), type]);
    },
    async stop() {
      await browser.close();
      server.close();
    },
  };
}
