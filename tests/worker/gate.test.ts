import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Gate, renderGate } from "../../worker/admission/gate.ts";
import { Memory } from "../../worker/storage/memory.ts";
import { drawing } from "./support/scenes.ts";
import { Service } from "./support/service.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] }));
afterEach(() => vi.useRealTimers());

function ask(gate, amount, ticket = gate.ticket()) {
  const request = { ticket, state: "waiting" };
  ticket.take(amount).then(
    () => Object.assign(request, { state: "in" }),
    (problem) => Object.assign(request, { state: problem.code }),
  );
  return request;
}

async function statesAfter(milliseconds, requests) {
  await vi.advanceTimersByTimeAsync(milliseconds);
  return requests.map(({ state }) => state);
}

test("what fits goes in together, and a small request does not overtake a waiting large one", async () => {
  const gate = new Gate(10, 1000);
  const requests = [4, 4, 8, 1].map((amount) => ask(gate, amount));
  expect(await statesAfter(50, requests)).toEqual(["in", "in", "waiting", "waiting"]);
  requests[0].ticket.close();
  expect(await statesAfter(50, requests)).toEqual(["in", "in", "waiting", "waiting"]);
  requests[1].ticket.close();
  expect(await statesAfter(50, requests)).toEqual(["in", "in", "in", "in"]);
});

test("of two that both need more, the older goes on, so that they cannot deadlock", async () => {
  const gate = new Gate(10, 1000);
  const [older, younger] = [ask(gate, 5), ask(gate, 5)];
  expect(await statesAfter(50, [ask(gate, 20, younger.ticket), ask(gate, 20, older.ticket)])).toEqual([
    "waiting",
    "in",
  ]);
});

test("a long wait and a long line are shed", async () => {
  const gate = new Gate(1, 1000);
  const requests = Array.from({ length: 130 }, () => ask(gate, 1));
  expect((await statesAfter(10, requests)).slice(127)).toEqual(["waiting", "busy", "busy"]);
  expect(new Set((await statesAfter(1300, requests)).slice(1))).toEqual(new Set(["busy"]));
});

test("work that outlives its request cannot strand a place", async () => {
  const gate = new Gate(1, 1000);
  const { ticket } = ask(gate, 1);
  ticket.close();
  expect(await statesAfter(0, [ask(gate, 1, ticket), ask(gate, 1)])).toEqual(["busy", "in"]);
});

/** The runtime kills a request by dropping its timers. */
function askAndDie(gate) {
  const stillborn = vi.spyOn(globalThis, "setInterval").mockReturnValue(0);
  ask(gate, 1);
  stillborn.mockRestore();
}

test("a killed request holds up the others for under two seconds", async () => {
  const gate = new Gate(1, 20_000);
  askAndDie(gate);
  expect(await statesAfter(1900, [ask(gate, 1), ask(gate, 1)])).toEqual(["in", "waiting"]);
});

test("a slow render keeps its turn, also through a computation that stops every timer", async () => {
  const gate = new Gate(1, 20_000);
  const requests = [ask(gate, 1), ask(gate, 1)];
  expect(await statesAfter(5000, requests)).toEqual(["in", "waiting"]);
  vi.setSystemTime(Date.now() + 5000);
  expect(await statesAfter(500, requests)).toEqual(["in", "waiting"]);
});

test("a render that waits for storage without end is passed", async () => {
  const gate = new Gate(1, 20_000);
  ask(
    gate,
    1,
    gate.ticket(() => true),
  );
  expect(await statesAfter(1900, [ask(gate, 1)])).toEqual(["in"]);
});

test("a full gate answers 503 with Retry-After, and still serves hits and error pictures", async () => {
  vi.useRealTimers();
  const service = new Service();
  await service.post("/render.svg", drawing("cached"));
  const line = Array.from({ length: 128 }, () => renderGate.ticket());
  await line[0].take(1);
  await Promise.all(line.slice(1).map((ticket) => ticket.take(0)));
  try {
    const shed = await service.post("/render.svg", drawing("new"), { Accept: "image/svg+xml" });
    expect([shed.status, shed.headers.get("Retry-After")]).toEqual([503, "5"]);
    expect(shed.headers.get("Content-Type")).toContain("svg");
    expect((await service.post("/render.svg", drawing("cached"))).status).toBe(200);
  } finally {
    for (const ticket of line) ticket.close();
  }
  expect((await service.post("/render.svg", drawing("new"))).status).toBe(200);
});

test("the isolate's memory drops what was least recently used", () => {
  const memory = new Memory();
  expect(memory.set("huge", 1, 600_000)).toBe(false);
  for (let index = 0; index < 10; index++) {
    memory.set(`entry ${index}`, index, 450_000);
    memory.get("entry 0");
  }
  expect(["huge", "entry 0", "entry 1", "entry 9"].map((key) => memory.get(key))).toEqual([undefined, 0, undefined, 9]);
});
