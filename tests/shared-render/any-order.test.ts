import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { KINDS, VARIANTS } from "../support/every-kind.ts";
import { createRandom } from "../support/random.ts";

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const INPUTS = Object.keys(KINDS).flatMap((kind) => Array.from({ length: VARIANTS }, (_, number) => [kind, number]));

function shuffled(seed) {
  const [random, left] = [createRandom(seed), [...INPUTS]];
  return INPUTS.map(() => left.splice(random.integer(0, left.length - 1), 1)[0]);
}

/** Each order gets a thread, and so fresh modules. In one, the first order would leave its state to all the others. */
async function hashesOf(order, atOnce = 1) {
  const thread = new Worker(new URL("../support/render-in-order.ts", import.meta.url), {
    workerData: { order, atOnce },
  });
  return (await once(thread, "message"))[0];
}

test("every kind of input gives the same bytes, whatever was rendered before it or beside it", async () => {
  const expected = await hashesOf(shuffled(SEED));
  expect(Object.keys(expected)).toHaveLength(INPUTS.length);
  // With an order and its reverse, each input has come both before and after each other one.
  expect(await hashesOf(shuffled(SEED).reverse())).toEqual(expected);
  expect(await hashesOf(shuffled(SEED + 1), 4)).toEqual(expected);
}, 120_000);
