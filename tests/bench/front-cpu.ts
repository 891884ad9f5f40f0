// The CPU that the Worker in front uses while objects render. Local workerd meters none, so V8's profiler samples the
// Worker's isolate during each request. The objects have another isolate.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../package/machine.ts";
import { median, percentile } from "../support/statistics.ts";
import { serve, startDevServer } from "../worker/support/dev-server.ts";
import { Forge } from "../worker/support/forge.ts";
import { OFFLINE } from "../worker/support/offline.ts";
import { connect, freePort } from "./inspector.ts";
import { repeat, timed } from "./workerd.ts";

/** A request's log line and cache writes follow its answer. */
const SETTLING_MILLISECONDS = 30;

/** The profiler takes no samples while another isolate runs, so each one stands for the usual gap and not for its own. */
function busyMilliseconds({ nodes, samples, timeDeltas }) {
  const idle = nodes
    .filter(({ callFrame }) => ["(idle)", "(root)"].includes(callFrame.functionName))
    .map(({ id }) => id);
  const busy = samples.filter((id) => !idle.includes(id)).length;
  return busy === 0 ? 0 : (busy * median(timeDeltas)) / 1000;
}

function startUpMilliseconds() {
  const folder = mkdtempSync(join(tmpdir(), "excaledge-start-"));
  const file = join(folder, "start.cpuprofile");
  const command = ["node_modules/wrangler/bin/wrangler.js", "check", "startup", "--outfile", file];
  execFileSync(process.execPath, command, { cwd: ROOT, env: { ...process.env, ...OFFLINE }, stdio: "ignore" });
  const profile = JSON.parse(readFileSync(file, "utf8"));
  rmSync(folder, { recursive: true });
  return busyMilliseconds(profile);
}

/** Wrangler gives its inspector the Worker that it bundled last, which can be either. */
async function startInspected(variables) {
  for (let tries = 0; tries < 10; tries++) {
    const inspectorPort = await freePort();
    const server = await startDevServer(variables, { inspectorPort, layout: "split" });
    const inspector = await connect(inspectorPort);
    await inspector.send("Runtime.enable");
    if (await inspector.evaluate("globalThis.isFront")) return { server, ...inspector };
    inspector.close();
    await server.stop();
  }
  throw new Error("The inspector never reached the Worker in front.");
}

export async function frontCpu({ scenes, heavy }) {
  const forge = new Forge();
  const standIn = await serve((request) => forge.answer(request));
  const variables = { RATE_LIMIT: "off", GITHUB_RAW_URL: `${standIn.url}/raw`, WEBHOOK_SECRET: "for the benchmark" };
  const { server, send, close } = await startInspected(variables);
  const cpuOf = async (path, cache, body) => {
    await send("Profiler.start");
    await timed(server.url + path, cache, body);
    await sleep(SETTLING_MILLISECONDS);
    return busyMilliseconds((await send("Profiler.stop")).profile);
  };
  try {
    await send("Profiler.enable");
    await send("Profiler.setSamplingInterval", { interval: 50 });
    forge.push({
      ...Object.fromEntries(scenes.map(({ bytes }, index) => [`${index}.excalidraw`, bytes])),
      "heavy.md": heavy.bytes,
    });
    const times = { miss: [], hit: [], "posted miss": [] };
    for (const [index, { bytes }] of scenes.entries()) {
      const path = `/gh/acme/app/${index}.excalidraw.${index % 2 ? "svg" : "png"}`;
      times.miss.push(await cpuOf(path, "MISS"));
      times.hit.push(await cpuOf(path, "HIT"));
      times["posted miss"].push(await cpuOf("/render.pdf", "MISS", bytes));
    }
    return [
      ...Object.entries(times).flatMap(([kind, all]) => [
        { measure: `${kind}, median ms`, value: median(all) },
        { measure: `${kind}, 95th percentile ms`, value: percentile(all, 95), atMost: 5 },
      ]),
      { measure: "an isolate's first request, a miss, ms", value: times.miss[0] },
      { measure: "the heavy drawing, a miss, ms", value: await cpuOf("/gh/acme/app/heavy.md.png", "MISS") },
      { measure: "start-up, ms", value: median(await repeat(3, startUpMilliseconds)), atMost: 1000 },
    ];
  } finally {
    close();
    standIn.stop();
    await server.stop();
  }
}
