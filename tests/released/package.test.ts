import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { info } from "excaledge";
import { expect, test } from "vitest";
import { workspace } from "../node/cli/support.ts";
import signedUrls from "./fixtures/signed-urls.json" with { type: "json" };
import { run } from "./program.ts";

test("the released programs compile", () => {
  const tsc = join(import.meta.dirname, "../../node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", import.meta.dirname], { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});

test("the released program gives the same answers", async () => {
  const described = {
    ...{ container: "json", width: 120, height: 100, elements: 2, counts: { rectangle: 1, frame: 1 } },
    ...{ fonts: [], frames: [{ id: "frame", name: "Intro" }], images: [], warnings: [] },
  };
  expect(await run()).toMatchObject({
    pictures: Array(3).fill([true, true, 200, 120]),
    described: Array(4).fill(described),
    changes: { added: 2, removed: 0, modified: 0, unchanged: 0, contentType: "application/vnd.excalidraw+json" },
    refusal: 422,
    signed: signedUrls[1],
  });
});

test.each(["svg", "png"])("a scene that it embedded in a %s opens", async (container) => {
  const picture = readFileSync(join(import.meta.dirname, `fixtures/embedded.${container}`));
  expect(await info(picture)).toMatchObject({ container, width: 460, height: 190, warnings: [] });
});

const PICTURE_FLAGS =
  "-s 2 --width 90 --height 90 --padding 4 --theme dark -d -b red --transparent --text outlines --images keep --pages one --embed --limit elements=99 -q";

test.each([
  [`flow.excalidraw --format svg ${PICTURE_FLAGS}`, "flow.svg"],
  ["flow.excalidraw", "flow.png"],
  ["-r . -o out --format pdf", "out/flow.pdf"],
  [`diff flow.excalidraw flow.excalidraw --hide-unchanged --no-tags ${PICTURE_FLAGS}`, "flow_vs_flow.png"],
])("excaledge %s writes %s", async (line, output) => {
  const space = workspace();
  expect((await space.run(line)).status).toBe(0);
  expect(space.list()).toEqual(["flow.excalidraw", output].sort());
});
