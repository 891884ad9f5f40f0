// npm's `prepare` step. It is JavaScript because it may run before the Node that reads TypeScript is installed.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

// In a global install from a git URL, which pre-commit makes, npm leaves out the development dependencies that the build
// needs. Installing them runs this step again.
const lacksTools = process.env.npm_config_global === "true" && !existsSync("node_modules/rolldown");
execSync(lacksTools ? "npm ci --global=false --include=dev --no-audit --no-fund" : "npm run --silent build", {
  stdio: "inherit",
});
