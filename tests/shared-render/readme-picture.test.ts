import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { svgOf } from "../support/pixels.ts";

// `npx vitest run readme-picture --update` renders it again.
test("the README's picture is what the renderer makes of the example", async () => {
  const example = readFileSync(new URL("../../examples/how-it-works.excalidraw", import.meta.url));
  const picture = await svgOf(example, { text: "outlines", theme: "auto" });
  await expect(picture).toMatchFileSnapshot("../../docs/images/how-it-works.svg");
});
