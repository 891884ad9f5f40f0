import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { changedUnderOneVersion, currentHashes, formatHashes, RAISE_REVISION, recordedHashes } from "./hashes.ts";

/** The dependencies that no output byte passes through. */
const NOT_IN_OUTPUT = ["@valibot/to-json-schema", "hono", "ipaddr.js", "valibot"];

test("output changes only with its revision", async () => {
  const [recorded, current] = [recordedHashes(), await currentHashes()];
  expect(changedUnderOneVersion(recorded, current), RAISE_REVISION).toEqual([]);
  expect(formatHashes(current), "Run `npm run golden:record`").toBe(formatHashes(recorded));
});

test("a library that can change the output is pinned to one version", () => {
  const floating = Object.entries(manifest.dependencies).filter(
    ([, range]) => !/^\d+\.\d+\.\d+(-[\w.]+)?$/.test(range),
  );
  expect(floating.map(([name]) => name).filter((name) => !NOT_IN_OUTPUT.includes(name))).toEqual([]);
});
