// Our command line beside @moona3k/excalidraw-export's, each as a whole process that writes a file.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { geometricMean, median } from "../support/statistics.ts";

const ROOT = join(import.meta.dirname, "../..");
const OURS = join(ROOT, "dist/excaledge.cjs");
const THEIRS = join(ROOT, "node_modules/@moona3k/excalidraw-export/src/cli.js");

function timed(args) {
  const started = performance.now();
  execFileSync(process.execPath, args, { stdio: "ignore" });
  return performance.now() - started;
}

export function againstCommandLine(scenes) {
  execFileSync(process.execPath, [join(ROOT, "scripts/build/main.ts")]);
  const folder = mkdtempSync(join(tmpdir(), "excaledge-bench-"));
  try {
    return ["svg", "png"].flatMap((format) => {
      const output = ["-o", join(folder, `picture.${format}`), "--scale", "1"];
      const pairs = scenes.map(({ path }) => ({
        ours: timed([OURS, path, ...output]),
        theirs: timed([THEIRS, path, ...output, ...(format === "svg" ? ["--svg"] : [])]),
      }));
      return [
        { measure: `our process, median ${format}, ms`, value: median(pairs.map(({ ours }) => ours)) },
        { measure: `excalidraw-export, median ${format}, ms`, value: median(pairs.map(({ theirs }) => theirs)) },
        {
          measure: `process ${format}, times faster`,
          value: geometricMean(pairs.map(({ ours, theirs }) => theirs / ours)),
        },
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
