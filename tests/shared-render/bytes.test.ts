import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteWriter } from "../../shared-render/bytes.ts";

const written = (write) => Buffer.from(write(new ByteWriter(1)).finish()).toString();

test.each([
  [0, 2, "0"],
  [-50, 2, "-.5"],
  [5, 2, ".05"],
  [1200, 2, "12"],
  [-12345, 1, "-1234.5"],
  [100, 0, "100"],
  [5e14, 2, "5000000000000"],
])("%i with %i decimals is written %s", (units, decimals, text) => {
  expect(written((out) => out.decimal(units, decimals))).toBe(text);
});

test("a decimal reads back as the number it stands for", () => {
  const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), fc.nat(5), (units, decimals) => {
    expect(Number(written((out) => out.decimal(units, decimals)))).toBe(units / 10 ** decimals);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("text and base64 of any length survive the buffer's growth", () => {
  const bytes = Uint8Array.from({ length: 400_001 }, (_, index) => index * 7);
  expect(written((out) => out.text("a").text("bé😀").base64(bytes))).toBe(
    `abé😀${Buffer.from(bytes).toString("base64")}`,
  );
});
