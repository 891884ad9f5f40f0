/**
 * Two servers in one folder would both run each job, so a server holds a lock file there.
 *
 * A killed server leaves its lock behind. Its process id shows that only to a server in the same container, so the
 * holder also touches the lock every second, and any other server watches for that. No two clocks are compared.
 */
import * as fs from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { sleep } from "../../worker/deadline.ts";

const HEARTBEAT_MILLISECONDS = 1000;
/** A holder that misses this many in a row is taken for dead. */
const MAX_MISSED_HEARTBEATS = 10;

export interface DataFolder {
  path: string;
  release(): void;
}

export interface LockEvents {
  /** The start is held up by a lock whose holder may be alive. */
  waiting(message: string): void;
  /** This server stood still for so long that another has the folder now. */
  lost(error: Error): void;
  report(error: unknown): void;
}

interface Lock {
  /** Process id, host name, process namespace and a random id, with spaces between. Release 0.2 wrote the first two. */
  holder: string;
  touchedAt: number;
}

/** Containers can share a host name. On Linux, this tells whether they share their process ids too. */
function processNamespace(): string {
  try {
    return fs.readlinkSync("/proc/self/ns/pid");
  } catch {
    return "-";
  }
}

/** Gives nothing where the holder's processes cannot be seen from here. */
function isRunning({ holder }: Lock): boolean | undefined {
  const [id, machine, namespace = processNamespace()] = holder.split(" ");
  if (machine !== hostname() || namespace !== processNamespace()) return undefined;
  // In a container every start has the same process id, so a lock with our own id was left by a killed server.
  if (Number(id) === process.pid) return false;
  try {
    return process.kill(Number(id), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Gives nothing where `attempt` fails with this code. */
function unless<Value>(code: "ENOENT" | "EEXIST", attempt: () => Value): Value | undefined {
  try {
    return attempt();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === code) return undefined;
    throw error;
  }
}

function readLock(path: string): Lock | undefined {
  // The read comes first, because opening a file makes a network file system fetch its times anew.
  return unless("ENOENT", () => ({ holder: fs.readFileSync(path, "utf8"), touchedAt: fs.statSync(path).mtimeMs }));
}

/** Makes the lock unless there is one, and gives the one that is there now. */
function tryLock(path: string, holder: string): Lock | undefined {
  unless("EEXIST", () => fs.writeFileSync(path, holder, { flag: "wx" }));
  return readLock(path);
}

/** Whether another server holds the lock. If it is a dead one's, it is removed. */
async function isHeld(path: string, lock: Lock, events: LockEvents): Promise<boolean> {
  const isAlive = isRunning(lock);
  if (isAlive) return true;
  if (isAlive === undefined) {
    events.waiting(
      `Waiting up to ${MAX_MISSED_HEARTBEATS} seconds to see if the server that wrote ${path} still runs.`,
    );
    for (let missed = 0; missed < MAX_MISSED_HEARTBEATS; missed++) {
      await sleep(HEARTBEAT_MILLISECONDS);
      const now = readLock(path);
      if (!now) return false;
      if (now.holder !== lock.holder || now.touchedAt !== lock.touchedAt) return true;
    }
  }
  fs.rmSync(path, { force: true });
  return false;
}

/** Touches the lock until the function that it returns is called. */
function keepLock(path: string, holder: string, events: LockEvents): () => void {
  const heartbeat = setInterval(() => {
    try {
      const lock = tryLock(path, holder);
      if (lock?.holder === holder) fs.utimesSync(path, new Date(), new Date());
      else if (lock) {
        clearInterval(heartbeat);
        events.lost(new Error(`Another server has taken over ${path}.`));
      }
    } catch (error) {
      events.report(error);
    }
  }, HEARTBEAT_MILLISECONDS).unref();
  return () => {
    clearInterval(heartbeat);
    if (readLock(path)?.holder === holder) fs.rmSync(path, { force: true });
  };
}

/** With no folder given, a temporary one is made and removed. */
export async function claimDataFolder(given: string | undefined, events: LockEvents): Promise<DataFolder> {
  if (given === undefined) {
    const path = fs.mkdtempSync(join(tmpdir(), "excaledge-data-"));
    return { path, release: () => fs.rmSync(path, { recursive: true, force: true }) };
  }
  fs.mkdirSync(given, { recursive: true });
  const path = join(given, "server.pid");
  const holder = [process.pid, hostname(), processNamespace(), crypto.randomUUID()].join(" ");
  const found = tryLock(path, holder);
  const isTaken = found && found.holder !== holder && (await isHeld(path, found, events));
  if (isTaken || tryLock(path, holder)?.holder !== holder)
    throw new Error(`Another server is using ${given}. If there is none, remove ${path}.`);
  return { path: given, release: keepLock(path, holder, events) };
}
