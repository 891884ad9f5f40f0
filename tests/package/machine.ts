// The machine as a user has it: its own Node and npm, without what `npm run` adds for this repository.
import { execFileSync } from "node:child_process";
import { delimiter, join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

const ADDED_BY_NPM = /^(?:npm_(?!config_)|npm_config_local_prefix$|NODE$|NODE_PATH$|INIT_CWD$)/;
export const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !ADDED_BY_NPM.test(name)));
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

/** Gives standard output. A failure throws, with both outputs in its message. */
export function run(cwd, command, args, variables = {}) {
  try {
    return execFileSync(command, args, { cwd, env: { ...env, ...variables }, stdio: "pipe", maxBuffer: 1e8 });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`);
  }
}
