import { RenderError } from "../../shared-render/index.ts";
import { packageVersion } from "../host.ts";
import { type Invocation, parseArguments } from "./arguments.ts";
import { convert } from "./commands/convert.ts";
import { convertTree } from "./commands/convert-tree.ts";
import { diff } from "./commands/diff.ts";
import { info } from "./commands/info.ts";
import { sign } from "./commands/sign.ts";
import { causeOf, UsageError } from "./failure.ts";
import { helpFor } from "./help.ts";
import { printLines, Reporter, STDERR, STDOUT, write } from "./terminal.ts";

const SUCCESS = 0;
const FAILURE = 1;
const BAD_USAGE = 2;

async function dispatch(invocation: Invocation, reporter: Reporter): Promise<void> {
  const { command, flags } = invocation;
  if (flags.has("help")) write(STDOUT, helpFor(command));
  else if (flags.has("version")) printLines([packageVersion()]);
  else if (flags.has("recursive")) await convertTree(invocation, reporter);
  else await { convert, diff, info, sign }[command](invocation, reporter);
}

/** Runs a command line, and gives its exit status. */
export async function run(args: string[]): Promise<number> {
  if (args.length === 0) {
    write(STDERR, helpFor("convert"));
    return BAD_USAGE;
  }
  let reporter = new Reporter(false);
  try {
    const invocation = parseArguments(args);
    reporter = new Reporter(invocation.flags.has("quiet"));
    await dispatch(invocation, reporter);
    return SUCCESS;
  } catch (error) {
    reporter.error(causeOf(error));
    const isUsage = error instanceof UsageError || (error instanceof RenderError && error.code === "bad-option");
    return isUsage ? BAD_USAGE : FAILURE;
  }
}
