// Runs the steps of action.yml as GitHub's runner would, in a shallow clone of a local repository.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "yaml";

const SETTINGS = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false", "core.quotePath=false"];

export function git(cwd, ...args) {
  return execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

/** Commits what `origin` holds, and clones that last commit alone. */
export function shallowClone(origin, target) {
  git(origin, "init");
  git(origin, "commit", "--allow-empty", "-m", "Start");
  git(origin, "add", "-A");
  git(origin, "commit", "-m", "Draw");
  git(origin, "clone", "--depth=1", pathToFileURL(origin).href, target);
}

export function runAction(actionPath, workspace, given, env = process.env) {
  const action = parse(readFileSync(join(actionPath, "action.yml"), "utf8"));
  const outputFile = join(workspace, ".git/step-output");
  writeFileSync(outputFile, "");
  const fill = (text) =>
    text.replace(/\$\{\{ inputs\.(\w+) \}\}/g, (_, name) => given[name] ?? action.inputs[name].default);
  let log = "";
  let status = 0;
  for (const step of action.runs.steps) {
    const own = Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, fill(value)]));
    const result = spawnSync(step.shell, ["--noprofile", "--norc", "-eo", "pipefail", "-c", fill(step.run)], {
      cwd: workspace,
      env: { ...env, ...own, GITHUB_ACTION_PATH: actionPath, GITHUB_OUTPUT: outputFile },
      encoding: "utf8",
    });
    log += result.stdout + result.stderr;
    status = result.status;
    if (status !== 0) break;
  }
  const written = [...readFileSync(outputFile, "utf8").matchAll(/^(\w+)(?:=([^\n]*)|<<(\S+)\n(.*?)\n?^\3)$/gms)];
  const values = Object.fromEntries(written.map(([, name, line, , lines]) => [name, line ?? lines]));
  const ids = action.runs.steps.map(({ id }) => id);
  const outputs = Object.entries(action.outputs).map(([name, { value }]) => {
    const [, id, output] = /^\$\{\{ steps\.(\w+)\.outputs\.(\w+) \}\}$/.exec(value);
    return [name, ids.includes(id) ? values[output] : undefined];
  });
  return { status, log, outputs: Object.fromEntries(outputs) };
}
