import { parentPort } from "node:worker_threads";
import { createRenderer } from "../../shared-render/index.ts";
import { type ProblemCode, toProblem } from "../../worker/problem.ts";
import type { Artifact } from "../../worker/render/artifact.ts";
import type { Order } from "../../worker/render/runner.ts";
import { performWith } from "../../worker/render/work.ts";
import { nodeHost } from "../host.ts";

export type Reply = { artifact: Artifact } | { code: ProblemCode; message: string; cause: unknown };

async function answer({ work, inputs, limits }: Order): Promise<Reply> {
  try {
    return { artifact: await performWith(createRenderer(nodeHost, limits), work, inputs, limits) };
  } catch (error) {
    const { code, message, cause } = toProblem(error);
    return { code, message, cause: cause instanceof Error ? cause.stack : undefined };
  }
}

parentPort?.on("message", async (order: Order) => parentPort?.postMessage(await answer(order)));
