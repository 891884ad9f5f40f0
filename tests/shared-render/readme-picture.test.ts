// The README's pictures are what we make of the examples. `npx vitest run readme-picture --update` renders them again.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { nodeHost } from "../../node/host.ts";
import { diff, render } from "../../node/library.ts";
import { createRenderer, LOCAL_LIMITS } from "../../shared-render/index.ts";
import { NAMED_COLORS } from "../../worker/badges/colors.ts";
import { drawBadge } from "../../worker/badges/draw.ts";
import { readOptions } from "../../worker/badges/query.ts";

const example = (name) => readFileSync(new URL(`../../examples/${name}.excalidraw`, import.meta.url));
const options = { format: "svg", text: "outlines", theme: "auto" };
const badge = { label: "build", message: "passing", color: NAMED_COLORS.brightgreen, style: "flat" };

test.each([
  ["how-it-works", () => render(example("how-it-works"), options)],
  ["diff", () => diff(example("checkout-old"), example("checkout-new"), options)],
  ["badge", () => drawBadge(createRenderer(nodeHost, LOCAL_LIMITS), badge, readOptions({}, "svg", []))],
])("%s", async (name, draw) => {
  await expect(Buffer.from((await draw()).body).toString()).toMatchFileSnapshot(`../../docs/images/${name}.svg`);
});
