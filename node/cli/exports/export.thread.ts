import { parentPort, workerData } from "node:worker_threads";
import { Inputs } from "../inputs.ts";
import { takeTask, type Work } from "./pool.ts";

async function help(work: Work): Promise<void> {
  const inputs = new Inputs(work.settings);
  for (let done = await takeTask(work, inputs); done; done = await takeTask(work, inputs))
    parentPort?.postMessage(done);
}

void help(workerData);
