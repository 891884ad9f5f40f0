import { parentPort } from "node:worker_threads";
import { renderFile } from "./render-file.ts";

parentPort?.on("message", async (request) => parentPort?.postMessage(await renderFile(request)));
