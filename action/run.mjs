// The GitHub action's step. It is JavaScript because it runs, unbuilt, on whatever Node the runner has.
import { spawnSync } from "node:child_process";
import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";

const COMMAND = join(import.meta.dirname, "../dist/excaledge.cjs");
/** As in a shell, quotes keep spaces within a word. Nothing is expanded. */
const WORD = /(?:"[^"]*"|'[^']*'|\S)+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

const input = (name) => (process.env[`INPUT_${name}`] ?? "").trim();
const linesOf = (text) => text.split(/\r?\n/).filter((line) => line.trim() !== "");

/** Shows an error on the run's page, beside the file if one is named. */
function annotate(message, file) {
  const where = file ? ` file=${file.replace(/[%:,]/g, encodeURIComponent)}` : "";
  console.log(`::error${where}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`);
}

/** The arguments of one run for the folders, and of one for the single drawings. */
function commandLines() {
  const flags = (input("OPTIONS").match(WORD) ?? []).map((word) => word.replace(QUOTED, "$1$2"));
  if (input("FORMAT")) flags.push(`--format=${input("FORMAT")}`);
  if (input("OUTPUT")) flags.push(`--output=${input("OUTPUT")}/`);
  const paths = linesOf(input("PATHS") || ".").map((path) => path.trim());
  const folders = paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  const files = paths.filter((path) => !folders.includes(path));
  return [
    ...(folders.length > 0 ? [[...flags, "--recursive", "--", ...folders]] : []),
    ...(files.length > 0 ? [[...flags, "--", ...files]] : []),
  ];
}

function excaledge(args) {
  const options = { encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], options);
  const stale = linesOf(stdout).map((line) => /^(?<state>.*?): (?<path>.*)$/.exec(line)?.groups ?? []);
  return { status, stale: stale.flat(), report: linesOf(stderr) };
}

if (!/^(?:true|false|)$/i.test(input("CHECK"))) {
  annotate(`The input "check" takes true or false, not "${input("CHECK")}".`);
  process.exit(2);
}
const isCheck = input("CHECK").toLowerCase() === "true";
const changed = [];
for (const args of commandLines()) {
  const checked = excaledge(["--check", ...args]);
  const { status, report } = isCheck || checked.stale.length === 0 ? checked : excaledge(args);
  for (const line of report) {
    if (line.startsWith("error: ")) annotate(line.slice("error: ".length));
    else console.log(line);
  }
  for (const { state, path } of checked.stale) {
    changed.push(path);
    if (isCheck) annotate(`${path} is ${state}. Render it again and commit it.`, path);
  }
  if (status !== 0) process.exitCode = 1;
}
const end = crypto.randomUUID();
appendFileSync(
  process.env.GITHUB_OUTPUT,
  [`changed=${changed.length > 0}`, `files<<${end}`, ...changed, end, ""].join("\n"),
);
