import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";

export interface DataFolder {
  path: string;
  release(): void;
}

/** In a container every start has the same process id, so our own id in the file is a killed predecessor's. */
function isRunning(owner: string): boolean {
  const [id, machine] = owner.split(" ");
  if (machine !== hostname() || Number(id) === process.pid) return false;
  try {
    return process.kill(Number(id), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function ownerOf(lock: string): string {
  try {
    return readFileSync(lock, "utf8");
  } catch {
    return "";
  }
}

/** Two servers in one folder would both run each job. With no folder given, a temporary one is made and removed. */
export function claimDataFolder(given: string | undefined): DataFolder {
  if (given === undefined) {
    const path = mkdtempSync(join(tmpdir(), "excaledge-data-"));
    return { path, release: () => rmSync(path, { recursive: true, force: true }) };
  }
  mkdirSync(given, { recursive: true });
  const lock = join(given, "server.pid");
  if (isRunning(ownerOf(lock))) throw new Error(`Another server is using ${given}. If there is none, remove ${lock}.`);
  writeFileSync(lock, `${process.pid} ${hostname()}`);
  return { path: given, release: () => rmSync(lock, { force: true }) };
}
