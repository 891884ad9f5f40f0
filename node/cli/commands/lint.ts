import {
  afterLint,
  createRenderer,
  type Finding,
  FORMATS,
  lintDocument,
  RULE_NAMES,
  resolveOptions,
  resolveRules,
  unreportedWarnings,
  withFindings,
} from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { type Command, FAILURE, type Invocation, SUCCESS } from "../command.ts";
import { causeOf, UsageError } from "../failure.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { Inputs } from "../inputs.ts";
import { chooseDestination, type Destination, displayName, expectFolder, PIPE, stemOf } from "../names.ts";
import { Outputs, refuseBinaryOnTerminal } from "../output.ts";
import { countOf, printLines, type Reporter } from "../terminal.ts";

interface Report {
  file: string;
  findings: Finding[];
  /** Why the file could not be checked, or its picture not be written. */
  error?: string;
}

/** Where each file's picture goes. Without `-o` there are none. */
function destinationsOf({ operands, flags }: Invocation, reporter: Reporter): Destination[] {
  const output = flags.get("output");
  if (output === undefined) return [];
  const isSeveral = operands.length > 1;
  if (isSeveral) expectFolder(output);
  const destinations = operands.map((path) => {
    const defaultStem = `${stemOf(path)}.lint`;
    return chooseDestination(
      { output, format: flags.get("format"), formats: FORMATS, isSeveral, defaultStem },
      reporter,
    );
  });
  if (new Set(destinations.map(({ path }) => path)).size < operands.length) {
    throw new UsageError("Two pictures would have the same name. Give a folder to -o, and files with different names.");
  }
  if (destinations[0].path === PIPE && flags.has("json"))
    throw new UsageError("--json needs standard output. Name a file with -o.");
  refuseBinaryOnTerminal(destinations[0]);
  return destinations;
}

function count(findings: readonly Finding[], severity: Finding["severity"]): string {
  return countOf(findings.filter((finding) => finding.severity === severity).length, severity);
}

async function lint(invocation: Invocation, reporter: Reporter): Promise<number> {
  const { operands, flags, options, limits } = invocation;
  if (operands.length === 0)
    throw new UsageError("Give lint one or more drawings, or - for standard input. See --help.");
  const ignore = resolveRules(flags.get("ignore"));
  const pictures = destinationsOf(invocation, reporter).map(({ path, format }) => ({
    path,
    options: resolveOptions({ ...options, format }),
  }));
  const { padding } = resolveOptions(options);
  const renderer = createRenderer(nodeHost, limits);
  const inputs = new Inputs(invocation);
  for (const path of operands) inputs.spare(path);
  const print = pictures[0]?.path === PIPE ? (lines: string[]) => lines.forEach(reporter.status, reporter) : printLines;

  const reports: Report[] = [];
  for (const [index, path] of operands.entries()) {
    const report: Report = { file: displayName(path), findings: [] };
    reports.push(report);
    try {
      const document = await inputs.open(path);
      const { findings, warnings } = await lintDocument(renderer, document, ignore, padding);
      report.findings = findings;
      reporter.warn(warnings, report.file);
      const lines = findings.map(
        ({ severity, rule, message }, at) => `${report.file}: ${at + 1}. ${severity} ${rule}: ${message}`,
      );
      if (!flags.has("json")) print(lines);
      const picture = pictures.at(index);
      if (!picture) continue;
      const marked = await withFindings(renderer, document, findings, picture.options);
      const drawn = await afterLint(renderer).render(marked, picture.options);
      reporter.warn(unreportedWarnings(drawn.warnings, { findings, warnings }), report.file);
      const output = { path: picture.path, body: drawn.body, sources: [path] };
      await new Outputs(invocation, inputs).deliver(output, `${drawn.width} x ${drawn.height}`, reporter);
    } catch (error) {
      report.error = causeOf(error);
      reporter.error(`${report.file}: ${report.error}`);
    }
  }

  const all = reports.flatMap(({ findings }) => findings);
  const checked = reports.filter(({ error }) => error === undefined).length;
  if (flags.has("json")) printLines(JSON.stringify(reports, null, 2).split("\n"));
  else reporter.status(`${count(all, "error")} and ${count(all, "warning")} in ${countOf(checked, "drawing")}`);
  const fails = all.some(({ severity }) => severity === "error" || flags.has("strict"));
  return fails || checked < reports.length ? FAILURE : SUCCESS;
}

export const command: Command = {
  head: `Finds what would make a person redo a drawing, and exits with 1 if a finding is an error.

Usage:
  excaledge lint <files...> [--json] [-o path]

Rules:
  ${RULE_NAMES.join(", ").replace(/(.{60,}?,) /g, "$1\n  ")}`,
  examples: `  excaledge lint docs/*.excalidraw
  excaledge lint flow.json -o look.png      Also draws the findings on the picture
  excaledge lint flow.json --json --ignore small-text,arrow-loose`,
  flags: {
    json: { description: "Print JSON" },
    ignore: { value: "rules", description: "Switch these rules off; put commas between them" },
    strict: { description: "Exit with 1 for a warning too" },
    ...DRAWING_FLAGS,
    output: { ...DRAWING_FLAGS.output, description: "Draw the findings into this file or folder" },
  },
  run: lint,
};
