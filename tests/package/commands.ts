// The installed command's other commands, which each load files of their own, and some of them threads.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { decode } from "modern-gif";
import { PNG } from "pngjs";
import { COMMAND } from "./installed.ts";
import { env, run } from "./machine.ts";

const PATIENCE_MILLISECONDS = 60_000;

/** An Obsidian drawing of one formula, which needs MathJax. */
export const FORMULA = [
  "---\nexcalidraw-plugin: parsed\n---\n## Embedded Files\nf1: $$\\frac{a}{b}$$\n\n## Drawing\n```json",
  JSON.stringify({ elements: [{ id: "i", type: "image", fileId: "f1", width: 40, height: 60 }] }),
  "```\n",
].join("\n");

async function eventually(read) {
  for (const end = Date.now() + PATIENCE_MILLISECONDS; Date.now() < end; await setTimeout(50)) {
    const value = read();
    if (value) return value;
  }
  throw new Error(`Never true: ${read}`);
}

/** Runs a command until `use` is done with its output, and expects Ctrl-C to end it well. */
async function whileRunning(folder, args, use) {
  const child = spawn(COMMAND, args, { cwd: folder, env });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => {
      output += text;
    });
  try {
    await use((pattern) => eventually(() => pattern.exec(output)?.[0]), child);
  } catch (error) {
    throw new Error(`${error.message}\n${output}`);
  } finally {
    if (!child.stdin.writableEnded) child.kill("SIGINT");
  }
  assert.deepEqual(await exited, [0, null]);
}

export function checkExports(folder) {
  mkdirSync(join(folder, "many"));
  const flow = readFileSync(join(folder, "flow.excalidraw"));
  for (let count = 10; count < 40; count++) writeFileSync(join(folder, `many/a ${count}.excalidraw`), flow);
  const line = ["-r", "many", "-o", "pictures", "--pair", "--frames"];
  assert.throws(() => run(folder, COMMAND, [...line, "--check"]), /missing: pictures.a 39.01-system.dark.svg/);
  run(folder, COMMAND, line);
  run(folder, COMMAND, [...line, "--check"]);
  assert.equal(readdirSync(join(folder, "pictures")).length, 60);
}

export function checkCombineAndGif(folder) {
  const sheet = PNG.sync.read(
    run(folder, COMMAND, ["combine", "flow.excalidraw", "flow.excalidraw", "--labels", "-o", "-"]),
  );
  assert.deepEqual([sheet.width, sheet.height], [960, 212]);
  run(folder, COMMAND, ["diff", "/dev/null", "flow.excalidraw", "-o", "changes.gif", "--delay", "300"]);
  const { frames } = decode(new Uint8Array(readFileSync(join(folder, "changes.gif"))).buffer);
  assert.deepEqual(
    frames.map(({ delay }) => delay),
    [300, 300],
  );
}

export function checkFormula(folder) {
  writeFileSync(join(folder, "formula.md"), FORMULA);
  assert.equal(String(run(folder, "sh", ["-c", `${COMMAND} formula.md -q -o formula.svg 2>&1`])), "");
  assert.match(readFileSync(join(folder, "formula.svg"), "utf8"), /(?:<path.*){3}/);
}

export function checkWatch(folder) {
  const [flow, live] = [readFileSync(join(folder, "flow.excalidraw"), "utf8"), join(folder, "live.excalidraw")];
  writeFileSync(live, flow);
  return whileRunning(folder, ["watch", live, "-o", "live.svg", "--no-open", "--port", "0"], async (printed) => {
    assert.match(await (await fetch(await printed(/http:\S+/))).text(), /EventSource/);
    writeFileSync(`${live}.new`, flow.replace("Server", "Saved"));
    renameSync(`${live}.new`, live);
    await eventually(() => readFileSync(join(folder, "live.svg"), "utf8").includes("Saved"));
  });
}

export function checkServe(folder) {
  return whileRunning(folder, ["serve", "--port", "0"], async (printed) => {
    const url = new URL(await printed(/http:\S+/));
    const response = await fetch(new URL("render.svg", url), {
      method: "POST",
      body: readFileSync(join(folder, "flow.excalidraw")),
    });
    assert.match(await response.text(), />Client</);
    assert.match(await (await fetch(url)).text(), /^<!doctype html>/i);
    assert.match(String(run(folder, COMMAND, ["doctor", url.href])), /^ok /m);
  });
}

export async function checkAgentCommands(folder) {
  assert.deepEqual(JSON.parse(run(folder, COMMAND, ["lint", "flow.excalidraw", "--json"])), [
    { file: "flow.excalidraw", findings: [] },
  ]);
  assert.match(String(run(folder, COMMAND, ["describe", "flow.excalidraw"])), /Client.*Server/s);
  await whileRunning(folder, ["mcp"], async (printed, { stdin }) => {
    const send = (message) => stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
    const clientInfo = { name: "check", version: "1" };
    send({ id: 1, method: "initialize", params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo } });
    await printed(/serverInfo/);
    send({ method: "notifications/initialized" });
    send({ id: 2, method: "tools/call", params: { name: "render", arguments: { path: "flow.excalidraw" } } });
    await printed(/"image\/png"/);
    stdin.end();
  });
}

export function checkPlugins(folder) {
  const script = `for (const name of ["remark", "markdown-it", "vite"]) console.log(typeof (await import("excaledge/" + name)).default);`;
  assert.equal(String(run(folder, "node", ["--input-type=module", "-e", script])), "function\n".repeat(3));
}
