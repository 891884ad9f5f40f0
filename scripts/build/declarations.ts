import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "./entries.ts";

const RELATIVE_IMPORT = /((?:from |import\(|import )")(\.[^"]*)\.ts"/g;

/** Writes the declarations of the entry points, and of the modules that those mention. Paths have no extension. */
export function writeDeclarations(entries: readonly string[], output: string): void {
  const emitted = mkdtempSync(join(tmpdir(), "excaledge-types-"));
  try {
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, "-p", join(ROOT, "tsconfig.package.json"), "--outDir", emitted], {
      stdio: "inherit",
    });
    const modules = new Set(entries.map((entry) => join(entry)));
    for (const module of modules) {
      // The compiler emits nothing for a module that is already a declaration.
      const folder = existsSync(join(ROOT, `${module}.d.ts`)) ? ROOT : emitted;
      const source = readFileSync(join(folder, `${module}.d.ts`), "utf8");
      for (const [, , path] of source.matchAll(RELATIVE_IMPORT)) modules.add(join(dirname(module), path));
      mkdirSync(join(output, dirname(module)), { recursive: true });
      writeFileSync(join(output, `${module}.d.ts`), source.replace(RELATIVE_IMPORT, '$1$2.js"'));
    }
  } finally {
    rmSync(emitted, { recursive: true, force: true });
  }
}
