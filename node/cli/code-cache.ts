/**
 * Keeps V8's compiled form of the command's files between runs, since compiling them takes as long as a render.
 * Node's own cache is not in Node 20, and holds only what is compiled before a file runs.
 *
 * A cache that is stale, damaged or from another Node is ignored and replaced. V8 checks little of that itself.
 */
import { lstatSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

const CHECKSUM_BYTES = 4;
const OTHERS_MAY_WRITE = 0o022;

/** A cache is code, so nobody else may be able to write there. On Windows, each user has a temporary folder. */
function privateFolder(): string | undefined {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `excaledge-code-${user ?? "cache"}`);
  try {
    const stats = lstatSync(folder, { throwIfNoEntry: false });
    if (!stats) mkdirSync(folder, { mode: 0o700 });
    else if (!stats.isDirectory() || (user !== undefined && (stats.uid !== user || stats.mode & OTHERS_MAY_WRITE)))
      return undefined;
    return folder;
  } catch {
    return undefined;
  }
}

function readCache(path: string, sourceSum: number): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const data = file.subarray(CHECKSUM_BYTES);
    return file.readUInt32LE() === crc32(data, sourceSum) ? data : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(path: string, sourceSum: number, data: Buffer): void {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(data, sourceSum));
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, Buffer.concat([checksum, data]));
    renameSync(temporary, path);
  } catch {
    // The next run compiles again.
  }
}

/**
 * A `require` for the built files in `home`. V8 compiles a function when it first runs, so a cache holds what one run
 * needed, and each `purpose` has its own.
 */
export function cachingRequire(home: string, purpose: string): (id: string) => unknown {
  const folder = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : privateFolder();
  const modules = new Map<string, { exports: unknown }>();
  const saves: (() => void)[] = [];
  process.once("exit", (status) => {
    if (status === 0) for (const save of saves) save();
  });

  const compile = (filename: string): Script => {
    const source = readFileSync(filename);
    const wrapped = `(function(exports,require,module,__filename,__dirname){${source}\n})`;
    if (!folder) return new Script(wrapped, { filename });
    const sourceSum = crc32(source);
    const path = join(folder, [basename(filename, ".cjs"), process.version, process.arch, purpose].join("-"));
    const cachedData = readCache(path, sourceSum);
    const script = new Script(wrapped, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected)
      saves.push(() => writeCache(path, sourceSum, script.createCachedData()));
    return script;
  };
  const load = (id: string): unknown => {
    if (!id.startsWith("./")) return require(id);
    const known = modules.get(id);
    if (known) return known.exports;
    const [module, filename] = [{ exports: {} }, join(home, id)];
    modules.set(id, module);
    compile(filename).runInThisContext()(module.exports, load, module, filename, home);
    return module.exports;
  };
  return load;
}
