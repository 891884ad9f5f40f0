// Our command line beside @moona3k/excalidraw-export's, each as a whole process that writes a file.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../package/machine.ts";
import { geometricMean, median } from "../support/statistics.ts";
import { builtPackage } from "./built-package.ts";

const THEIRS = join(ROOT, "node_modules/@moona3k/excalidraw-export/src/cli.js");

/** Node reads extra certificates as it starts, which would add the same time to both and hide the difference. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function versionOf(node) {
  return execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
}

function timed(node, args) {
  const started = performance.now();
  execFileSync(node, args, { stdio: "ignore", env: ENV });
  return performance.now() - started;
}

function compare(scenes, node, format, folder) {
  const output = ["-o", join(folder, `picture.${format}`), "--scale", "1"];
  const pairs = scenes.map(({ path }) => ({
    ours: timed(node, [builtPackage().command, path, ...output]),
    theirs: timed(node, [THEIRS, path, ...output, ...(format === "svg" ? ["--svg"] : [])]),
  }));
  const title = `command, ${format}, Node ${versionOf(node)}`;
  const ratio = geometricMean(pairs.map(({ ours, theirs }) => ours / theirs));
  return [
    { measure: `${title}, time over excalidraw-export's`, value: ratio, atMost: 1 },
    { measure: `${title}, our median, ms`, value: median(pairs.map(({ ours }) => ours)) },
    { measure: `${title}, their median, ms`, value: median(pairs.map(({ theirs }) => theirs)) },
  ];
}

export function againstCommandLine({ scenes, node }) {
  const sample = scenes.filter((_, index) => index % 3 === 0);
  const folder = mkdtempSync(join(tmpdir(), "excaledge-bench-"));
  try {
    return [...new Set([node, process.execPath])].flatMap((each) =>
      ["svg", "png"].flatMap((format) => compare(sample, each, format, folder)),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
