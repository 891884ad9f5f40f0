import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../package/machine.ts";

let built = null;

/** Builds the package, once, and gives the path of its command and the URL of its library. */
export function builtPackage() {
  if (built) return built;
  execFileSync(process.execPath, [join(ROOT, "scripts/build/main.ts")]);
  const { bin, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  built = { command: join(ROOT, bin.excaledge), library: pathToFileURL(join(ROOT, exports["."].default)).href };
  return built;
}
