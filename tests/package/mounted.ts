// The installed app, mounted in another Worker and run in workerd, against the installed command.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { OFFLINE } from "../worker/support/offline.ts";
import { FORMULA } from "./commands.ts";
import { COMMAND } from "./installed.ts";
import { ROOT, run } from "./machine.ts";

const WRANGLER = join(ROOT, "node_modules/wrangler/bin/wrangler.js");
const KEY = "key-for-the-package-check";

async function withDevServer(folder, use) {
  const flags = ["--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0", "--var", `URL_SIGNING_KEY:${KEY}`];
  const env = { ...process.env, ...OFFLINE, NO_COLOR: "1" };
  const child = spawn(process.execPath, [WRANGLER, "dev", ...flags], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  let output = "";
  const ready = new Promise((resolve, reject) => {
    const listen = (text) => {
      output += text;
      const url = /Ready on (http\S+)\s/.exec(output)?.[1];
      if (url) resolve(url);
      // After a failed build or start, Wrangler waits for an edit.
      else if (output.includes("[ERROR]")) reject(new Error(output));
    };
    child.stdout.on("data", listen);
    child.stderr.on("data", listen);
    exited.then(() => reject(new Error(`wrangler dev ended:\n${output}`)));
  });
  try {
    await use(await ready);
  } finally {
    child.kill();
    await exited;
  }
}

export async function checkMountedWorker(folder) {
  run(folder, process.execPath, [WRANGLER, "deploy", "--dry-run"], OFFLINE);
  await withDevServer(folder, async (url) => {
    assert.equal(await (await fetch(url)).text(), "host");
    const both = async (format, file = "flow.excalidraw") => {
      const body = readFileSync(join(folder, file));
      const response = await fetch(`${url}/diagrams/render.${format}?theme=dark&scale=2`, { method: "POST", body });
      assert.equal(response.status, 200);
      const local = run(folder, COMMAND, [file, "-o", "-", "--format", format, "--dark", "-s", "2"]);
      return [Buffer.from(await response.arrayBuffer()), local];
    };
    assert.equal(...(await both("svg")).map(String));
    // MathJax is bundled, and imported late.
    writeFileSync(join(folder, "formula.md"), FORMULA);
    assert.equal(...(await both("svg", "formula.md")).map(String));
    // Two builds of zlib may compress alike pixels differently.
    const [remote, local] = (await both("png")).map((bytes) => PNG.sync.read(bytes).data);
    assert.ok(remote.equals(local), "The Worker's PNG and the command's differ.");

    // So is the MCP SDK.
    const called = await fetch(`${url}/diagrams/mcp`, {
      method: "POST",
      headers: { "Content-Type": "application/json", Accept: "application/json, text/event-stream" },
      body: JSON.stringify({
        ...{ jsonrpc: "2.0", id: 1, method: "tools/call" },
        params: { name: "describe", arguments: { scene: readFileSync(join(folder, "flow.excalidraw"), "utf8") } },
      }),
    });
    assert.match(await called.text(), /Client/);

    const sign = (key) =>
      String(
        run(folder, COMMAND, ["sign", `${url}/diagrams/health?theme=dark`, "--expires", "1h"], {
          URL_SIGNING_KEY: key,
        }),
      );
    assert.deepEqual([(await fetch(sign(KEY))).status, (await fetch(sign("another key"))).status], [200, 403]);
  });
}
