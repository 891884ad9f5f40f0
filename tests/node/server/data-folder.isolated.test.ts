import { existsSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { claimDataFolder } from "../../../node/server/data-folder.ts";
import { workspace } from "../cli/support.ts";

vi.mock("node:os", async (original) => ({ ...(await original()), hostname: vi.fn() }));

let [data, lock] = [];
beforeEach(() => {
  data = workspace({}).path(".");
  lock = `${data}/server.pid`;
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
});

/** Starts a server in a container of this name, and gives its folder, or the error, after `seconds`. */
async function start(container, seconds = 15) {
  vi.mocked(hostname).mockReturnValue(container);
  const events = { waiting: vi.fn(), lost: vi.fn(), report: vi.fn() };
  let outcome = "waiting";
  (async () => claimDataFolder(data, events))().then(
    (folder) => (outcome = folder),
    (error) => (outcome = error.message),
  );
  await vi.advanceTimersByTimeAsync(seconds * 1000);
  return { outcome, ...events };
}

/** A killed server leaves its lock, and touches it no more. */
const kill = () => vi.clearAllTimers();

test("a second container is refused while the first runs, and starts at once when that has stopped", async () => {
  const first = await start("first");
  expect((await start("second")).outcome).toContain("Another server is using");
  first.outcome.release();
  expect((await start("second", 0)).outcome).toMatchObject({ path: data });
  expect(first.lost).not.toHaveBeenCalled();
});

test("so is one with the same host name and process id, but processes of its own", async () => {
  writeFileSync(lock, `${process.pid} same pid:[1] 0`);
  setInterval(() => utimesSync(lock, new Date(), new Date()), 1000);
  expect((await start("same")).outcome).toContain("Another server is using");
});

test("a killed container's successor waits, and then starts by itself, whatever their clocks say", async () => {
  await start("killed");
  kill();
  vi.setSystemTime(Date.now() - 3_600_000);
  const { outcome, waiting } = await start("successor");
  expect([outcome.path, waiting.mock.calls.length]).toEqual([data, 1]);
});

test("of two successors, one starts", async () => {
  await start("killed");
  kill();
  const one = await start("one", 0);
  expect([(await start("other")).outcome, one.lost.mock.calls]).toEqual([
    expect.stringContaining("Another server"),
    [],
  ]);
  expect(readFileSync(lock, "utf8")).toContain(" one ");
});

test.each(["", "\0\0\0", "1 gone"])("a lock that holds %j is taken over", async (content) => {
  writeFileSync(lock, content);
  expect((await start("new")).outcome).toMatchObject({ path: data });
});

test("a server that has lost its lock is told, and leaves the new one alone", async () => {
  const { outcome, lost } = await start("paused");
  writeFileSync(lock, "1 successor");
  await vi.advanceTimersByTimeAsync(5000);
  outcome.release();
  expect([lost.mock.calls.length, existsSync(lock)]).toEqual([1, true]);
});
