import { expect, onTestFinished, test } from "vitest";
import { Thread } from "../../node/thread.ts";

const SCRIPT = `import { parentPort } from "node:worker_threads";
let count = 0;
parentPort.on("message", (request) => {
  if (request === "exit") process.exit(3);
  if (request === "throw") throw new Error("It broke.");
  while (request === "hang");
  parentPort.postMessage(++count);
});`;

function counter() {
  const thread = new Thread(new URL(`data:text/javascript,${encodeURIComponent(SCRIPT)}`));
  onTestFinished(() => thread.stop());
  return thread;
}

test.each([
  ["exit", "It exited with status 3."],
  ["throw", "It broke."],
  ["hang", "aborted"],
])("a thread that is asked to %s fails that request, and a new one takes the next", async (request, cause) => {
  const thread = counter();
  expect([await thread.ask("count"), await thread.ask("count")]).toEqual([1, 2]);
  await expect(thread.ask(request, request === "hang" ? AbortSignal.timeout(20) : undefined)).rejects.toThrow(cause);
  expect(await thread.ask("count")).toBe(1);
});

test("stopping a thread does not fail its request", async () => {
  const thread = counter();
  const outcome = thread.ask("hang").catch(() => "failed");
  await thread.stop();
  expect(await Promise.race([outcome, thread.ask("count")])).toBe(1);
});
