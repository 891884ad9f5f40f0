import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Readable } from "node:stream";
import { inject, vi } from "vitest";
import { ROOT } from "../../../scripts/build/entries.ts";

const require = createRequire(import.meta.url);
/** The command remembers what it has saved, so it is loaded afresh for each run. The renderer and its fonts stay. */
const COMMAND_FILES = inject("chunks")
  .filter(({ moduleIds }) => moduleIds.some((id) => /node.(?:cli|files.save)/.test(id.slice(ROOT.length))))
  .map(({ fileName }) => join(ROOT, "dist", fileName));

let previous: Promise<unknown> = Promise.resolve();

async function runAlone(args, cwd, input) {
  for (const file of COMMAND_FILES) delete require.cache[file];
  const { run } = require(join(ROOT, "dist/run.cjs"));
  const written = { 1: [], 2: [] };
  const { writeSync } = fs;
  const record = (descriptor) => (text) => written[descriptor].push(Buffer.from(`${text}`)) > 0;
  const spies = [
    // Stray output must show too.
    vi.spyOn(process.stdout, "write").mockImplementation(record(1)),
    vi.spyOn(process.stderr, "write").mockImplementation(record(2)),
    vi.spyOn(process, "emitWarning").mockImplementation(record(2)),
    ...["log", "info", "debug"].map((name) => vi.spyOn(console, name).mockImplementation(record(1))),
    ...["warn", "error"].map((name) => vi.spyOn(console, name).mockImplementation(record(2))),
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)])),
    vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, ...rest) => {
      if (!written[descriptor]) return writeSync(descriptor, bytes, ...rest);
      written[descriptor].push(Buffer.from(bytes));
      return bytes.length;
    }),
  ];
  const home = process.cwd();
  process.chdir(cwd);
  try {
    const status = await run(args);
    return { stdout: Buffer.concat(written[1]), stderr: String(Buffer.concat(written[2])), status };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

/** Runs the shipped command in this process, which is many times quicker than starting one. Runs take turns. */
export function runInProcess(args, cwd, input) {
  const result = previous.then(() => runAlone(args, cwd, input));
  previous = result.catch(() => {});
  return result;
}
