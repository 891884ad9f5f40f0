import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseArguments } from "../../../node/cli/arguments.ts";
import { Inputs } from "../../../node/cli/inputs.ts";
import { diffSubject, fileSubject } from "../../../node/cli/watch/subjects.ts";
import { workspace } from "./support.ts";

test.each([
  ["one", "out.svg", [], true],
  ["one", "out.png", ["--dark"], true],
  ["one", "out.pdf", [], false],
  ["one", "out.png", ["--paper", "a4"], false],
  ["two", "out.svg", [], true],
  ["two", "out.gif", [], false],
])("watching %s with -o %s %j writes the preview itself: %s", async (count, name, flags, isReused) => {
  const space = workspace();
  const [input, output] = [space.path("flow.excalidraw"), space.path(name)];
  const { invocation } = await parseArguments(["watch", input, "-o", output, ...flags]);
  const subject = count === "one" ? fileSubject(input, invocation) : diffSubject([input, input], invocation);
  await subject.write(new Inputs(invocation), { body: Buffer.from("the preview"), warnings: [] });
  expect(String(readFileSync(output)) === "the preview").toBe(isReused);
});
