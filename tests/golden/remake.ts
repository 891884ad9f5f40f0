// Usage: npm run golden:remake [-- [--reviewed] REGEX]
// Exports the golden scenes with Excalidraw, in Chromium. With --reviewed it renders, with excaledge, those that differ
// by design: look at each of them before committing it.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { PNG } from "pngjs";
import { startExporter } from "../reference/exporter.ts";
import { decodePng } from "../reference/mismatch.ts";
import { renderScene } from "../support/render.ts";
import { GOLDEN_SCENES } from "./scenes.ts";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { reviewed: { type: "boolean" } } });
const chosen = GOLDEN_SCENES.filter(
  ({ name, differs }) => Boolean(differs) === Boolean(values.reviewed) && new RegExp(positionals[0] ?? "").test(name),
);

const exporter = values.reviewed ? undefined : await startExporter();
try {
  for (const { bytes, options, referencePath } of chosen) {
    const png = exporter ? (await exporter.render(bytes, options)).bytes : (await renderScene(bytes, options)).body;
    // The same pixels in half the bytes.
    writeFileSync(referencePath, PNG.sync.write(decodePng(png), { deflateStrategy: 0, filterType: 0 }));
  }
} finally {
  await exporter?.stop();
}
console.log(`Wrote ${chosen.length} pictures.`);
