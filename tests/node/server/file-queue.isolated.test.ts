import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { writeDurably } from "../../../node/server/durable-file.ts";
import { FileQueue } from "../../../node/server/file-queue.ts";
import { workspace } from "../cli/support.ts";

vi.mock("../../../node/server/durable-file.ts", { spy: true });
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, rm: vi.fn(real.rm) };
});
afterEach(() => vi.resetAllMocks());

const DISK_FULL = new Error("no space left on device");

/** A queue on a clock that moves only when the queue has nothing to do but wait. */
function queueOf(consume, files = {}) {
  vi.useFakeTimers({ now: 0, toFake: ["Date", "setTimeout", "clearTimeout"] });
  const space = workspace(files);
  const folders = { waiting: space.path("waiting"), dead: space.path("dead") };
  const [runs, errors] = [[], []];
  const stored = () => readdirSync(folders.waiting).map((name) => JSON.parse(space.read(`waiting/${name}`)));
  const open = () => {
    const run = async (message) => {
      runs.push({ attempts: message.attempts, second: Math.round(Date.now() / 1000) });
      return consume(message, stored);
    };
    const queue = new FileQueue(folders, run, (error) => errors.push(error.message));
    onTestFinished(() => queue.stop().finally(() => vi.useRealTimers()));
    return queue;
  };
  return { space, folders, runs, errors, stored, open, isEmpty: () => readdirSync(folders.waiting).length === 0 };
}

async function runUntil(isDone) {
  for (const deadline = performance.now() + 20_000; !isDone(); ) {
    if (performance.now() > deadline) throw new Error("The queue has stalled.");
    if (vi.getTimerCount() > 0) vi.advanceTimersToNextTimer();
    await new Promise(setImmediate);
  }
}

async function withOneJob(consume, prepare = () => {}) {
  const setting = queueOf(consume);
  const queue = setting.open();
  await queue.start();
  await queue.sendBatch([{ body: {} }]);
  prepare(setting);
  return { ...setting, queue };
}

const succeed = (message) => message.ack();
const retryOnce = (message) => (message.attempts === 1 ? message.retry({ delaySeconds: 900 }) : message.ack());
const RETRIED = [
  { attempts: 1, second: 0 },
  { attempts: 2, second: 900 },
];

test("a job that never succeeds ends among the dead ones, even if their folder was removed", async () => {
  const { runs, isEmpty, folders, errors } = await withOneJob(
    (message) => message.retry({ delaySeconds: 0 }),
    ({ folders }) => rmSync(folders.dead, { recursive: true }),
  );
  await runUntil(isEmpty);
  expect(runs.map(({ attempts }) => attempts)).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect([readdirSync(folders.dead).length, errors]).toEqual([1, []]);
});

test("an attempt is on disk before the job runs, so one that kills the server is not tried for ever", async () => {
  const onDisk = [];
  const { isEmpty } = await withOneJob((message, stored) => {
    onDisk.push(stored()[0].attempts);
    retryOnce(message);
  });
  await runUntil(isEmpty);
  expect(onDisk).toEqual([1, 2]);
});

test("a retry waits as long as it asked", async () => {
  const { runs, isEmpty } = await withOneJob(retryOnce);
  await runUntil(isEmpty);
  expect(runs).toEqual(RETRIED);
});

test("a retry waits as long across a restart", async () => {
  const { runs, isEmpty, queue, open } = await withOneJob(retryOnce);
  await runUntil(() => runs.length === 1);
  await queue.stop();
  await open().start();
  await runUntil(isEmpty);
  expect(runs).toEqual(RETRIED);
});

test.each(["", '{"body":{},"att', "null", '{"body":{},"attempts":"x","dueAt":0}'])(
  "the damaged job %j goes whole to the dead ones, and the next runs",
  async (content) => {
    const files = { "waiting/1.json": content, "waiting/2.json": '{"body":{},"attempts":0,"dueAt":0}' };
    const { open, isEmpty, runs, errors, space } = queueOf(succeed, files);
    await open().start();
    await runUntil(isEmpty);
    expect([String(space.read("dead/1.json")), runs.length]).toEqual([content, 1]);
    expect(errors).toEqual([expect.stringMatching(/1\.json is damaged/)]);
  },
);

test("a job whose attempt cannot be saved runs when the disk has room again", async () => {
  const { runs, errors, isEmpty } = await withOneJob(succeed, () => {
    vi.mocked(writeDurably).mockRejectedValueOnce(DISK_FULL).mockRejectedValueOnce(DISK_FULL);
  });
  await runUntil(isEmpty);
  expect([runs, errors]).toEqual([[{ attempts: 1, second: 60 }], [DISK_FULL.message, DISK_FULL.message]]);
});

test("a retry that cannot be saved still comes, on time", async () => {
  const { runs, errors, isEmpty } = await withOneJob((message) => {
    if (message.attempts === 1) vi.mocked(writeDurably).mockRejectedValueOnce(DISK_FULL);
    retryOnce(message);
  });
  await runUntil(isEmpty);
  expect([runs, errors]).toEqual([RETRIED, [DISK_FULL.message]]);
});

test("a finished job that cannot be removed is removed later, and does not run again", async () => {
  const { runs, errors, isEmpty } = await withOneJob((message) => {
    vi.mocked(rm).mockRejectedValueOnce(new Error("read-only file system"));
    message.ack();
  });
  await runUntil(isEmpty);
  expect([runs.length, errors]).toEqual([1, ["read-only file system"]]);
});

test("a job that reached the folder runs, although its write failed at the last step", async () => {
  const { open, runs, isEmpty } = queueOf(succeed);
  const queue = open();
  await queue.start();
  vi.mocked(writeDurably).mockImplementationOnce(async (path, [text]) => {
    writeFileSync(path, text);
    throw DISK_FULL;
  });
  await expect(queue.sendBatch([{ body: {} }])).rejects.toBe(DISK_FULL);
  await runUntil(isEmpty);
  expect(runs).toHaveLength(1);
});
