// With REMAKE=1 in the environment, this writes the reviewed pictures again. Look at each before committing it.
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { renderInVault } from "../../support/vault.ts";
import { faultOf } from "../compare.ts";
import { OBSIDIAN_SCENES } from "./scenes.ts";

test.each(OBSIDIAN_SCENES.map((scene) => [scene.name, scene]))("%s", async (_, scene) => {
  const { body } = await renderInVault(scene.input, scene.options, scene);
  if (process.env.REMAKE && scene.referencePath.endsWith(".reviewed.png")) writeFileSync(scene.referencePath, body);
  expect(faultOf(scene, body)).toBeUndefined();
});
