import { spawn } from "node:child_process";
import { statSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { type Command, expectOperands, FAILURE, type Invocation, portOf, SUCCESS } from "../command.ts";
import { COMPARISON_FLAGS } from "../comparison.ts";
import { EXPORT_FLAGS } from "../exports/settings.ts";
import { causeOf, concerning, UsageError } from "../failure.ts";
import { DRAWING_FLAGS } from "../flags.ts";
import { PIPE } from "../names.ts";
import { printLines, type Reporter } from "../terminal.ts";
import { folderSubjects } from "../watch/folder.ts";
import { LOOPBACK, servePreview } from "../watch/server.ts";
import { Session } from "../watch/session.ts";
import { diffSubject, fileSubject } from "../watch/subjects.ts";
import type { Subject } from "../watch/view.ts";

const DEFAULT_PORT = 3333;
const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = { darwin: ["open"], win32: ["cmd", "/c", "start", ""] };

function openBrowser(url: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ["xdg-open"];
  // Without a browser, the printed address is enough.
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}

function checkFlagsFitOperands({ operands, flags }: Invocation): void {
  if (operands.includes(PIPE) || [PIPE, "/dev/stdout"].includes(flags.get("output") ?? "")) {
    throw new UsageError("watch works on files, and cannot use standard input or output.");
  }
  const isDiff = operands.length === 2;
  const misfit = Object.keys(isDiff ? EXPORT_FLAGS : COMPARISON_FLAGS).find((flag) => flags.has(flag));
  if (misfit) throw new UsageError(`--${misfit} is ${isDiff ? "not" : "only"} for watching two drawings.`);
  const idle = Object.keys(EXPORT_FLAGS).find((flag) => flags.has(flag) && !flags.has("output"));
  if (idle) throw new UsageError(`--${idle} needs -o, since watch writes nothing without it.`);
}

/** A second preview finds the default port taken, and takes any. */
async function listen(session: Session, port: number | undefined): Promise<Server> {
  try {
    return await servePreview(session, port ?? DEFAULT_PORT);
  } catch (error) {
    if (port === undefined) return servePreview(session, 0);
    throw new Error(`Cannot listen on port ${port}: ${causeOf(error)} --port 0 takes a free one.`);
  }
}

async function watch(invocation: Invocation, reporter: Reporter): Promise<number> {
  const { operands, flags } = invocation;
  const [first, second] = expectOperands(
    invocation,
    operands.length === 2 ? 2 : 1,
    "watch a drawing, two to compare, or a folder",
  );
  checkFlagsFitOperands(invocation);
  const port = portOf(invocation);
  let only: Subject | undefined;
  if (second !== undefined) only = diffSubject([first, second], invocation, reporter);
  else if (!(await concerning(first, () => statSync(first).isDirectory())))
    only = fileSubject(first, invocation, reporter);
  const session = new Session(only ? async () => [only] : folderSubjects(first, invocation), invocation, reporter);
  const [view] = await session.scan();
  if (only) {
    await session.render(view);
    if (view.error) return FAILURE;
  }

  const server = await listen(session, port);
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  printLines([`Watching ${operands.join(" and ")} at ${url}`]);
  if (!flags.has("no-open")) openBrowser(url);
  try {
    await session.follow(stop.signal);
  } finally {
    server.close().closeAllConnections();
  }
  return SUCCESS;
}

export const command: Command = {
  head: `Shows a live preview in the browser, and writes -o on each save. Ctrl-C ends it.

Usage:
  excaledge watch <file> [-o path] [options]         One drawing
  excaledge watch <old> <new> [-o path] [options]    The diff of two
  excaledge watch <folder> [-o folder] [options]     Every drawing under a folder`,
  examples: `  excaledge watch flow.excalidraw -o flow.svg
  excaledge watch docs -o docs --pair --no-open`,
  flags: {
    port: {
      short: "p",
      value: "number",
      description: `Port of the preview; 0 takes a free one (default ${DEFAULT_PORT})`,
    },
    "no-open": { description: "Do not open the browser" },
    ...EXPORT_FLAGS,
    ...COMPARISON_FLAGS,
    ...DRAWING_FLAGS,
    output: { short: "o", value: "path", description: "File or folder to write to on each save" },
  },
  run: watch,
};
