import { RenderError } from "../../shared-render/index.ts";
import { packageVersion } from "../host.ts";
import { parseArguments } from "./arguments.ts";
import { BAD_USAGE, FAILURE, SUCCESS } from "./command.ts";
import { causeOf, UsageError } from "./failure.ts";
import { helpFor } from "./help.ts";
import { printLines, Reporter, STDERR, STDOUT, write } from "./terminal.ts";

/** Runs a command line, and gives its exit status. */
export async function run(args: string[]): Promise<number> {
  let reporter = new Reporter(false);
  try {
    const { command, invocation } = await parseArguments(args);
    if (args.length === 0) {
      write(STDERR, helpFor(command));
      return BAD_USAGE;
    }
    reporter = new Reporter(invocation.flags.has("quiet"));
    if (invocation.flags.has("help")) write(STDOUT, helpFor(command));
    else if (invocation.flags.has("version")) printLines([packageVersion()]);
    else return (await command.run(invocation, reporter)) ?? SUCCESS;
    return SUCCESS;
  } catch (error) {
    reporter.error(causeOf(error));
    const isUsage = error instanceof UsageError || (error instanceof RenderError && error.code === "bad-option");
    return isUsage ? BAD_USAGE : FAILURE;
  }
}
