// The action and the hooks, which build the package from a checkout of the committed HEAD.
import assert from "node:assert/strict";
import { appendFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { git, runAction, shallowClone } from "../support/action.ts";
import { env, ROOT, run } from "./machine.ts";

const DRAWING = "my docs/a b.excalidraw";

function usersClone(folder, name) {
  const [origin, clone] = [join(folder, `${name} origin`), join(folder, `${name} clone`)];
  mkdirSync(join(origin, "my docs"), { recursive: true });
  cpSync(join(folder, "flow.excalidraw"), join(origin, DRAWING));
  shallowClone(origin, clone);
  return clone;
}

export function checkAction(folder) {
  const [clone, action] = [usersClone(folder, "action"), join(folder, "the action")];
  // GitHub unpacks an archive, with no history.
  mkdirSync(action);
  git(ROOT, "archive", "-o", `${action}.tar`, "HEAD");
  run(action, "tar", ["-xf", `${action}.tar`]);
  for (const [check, expected, files] of [
    ["true", 1, "my docs/a b.png"],
    ["false", 0, "my docs/a b.png"],
    ["true", 0, ""],
  ]) {
    const { status, outputs, log } = runAction(action, clone, { check }, env);
    assert.deepEqual([status, outputs.files], [expected, files], log);
  }
}

export function checkHooks(folder) {
  const clone = usersClone(folder, "hooks");
  const hooks = ["excaledge-check", "excaledge"].map((id) => ({ id, args: ["--format", "svg"] }));
  const repos = [{ repo: pathToFileURL(ROOT).href, rev: git(ROOT, "rev-parse", "HEAD").trim(), hooks }];
  writeFileSync(join(clone, ".pre-commit-config.yaml"), JSON.stringify({ repos }));
  const preCommit = () => {
    git(clone, "add", "-A");
    return String(run(clone, "pre-commit", ["run"], { PRE_COMMIT_HOME: join(folder, "pre-commit") }));
  };
  appendFileSync(join(clone, DRAWING), "\n");
  assert.throws(preCommit, /Failed.*missing: my docs.a b.svg.*Failed.*Wrote my docs.a b.svg/s);
  assert.match(readFileSync(join(clone, "my docs/a b.svg"), "utf8"), />Client</);
  assert.match(preCommit(), /Passed.*Passed/s);
}
