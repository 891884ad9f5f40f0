import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fuzzing, mutationsOf } from "../containers/mutations.ts";
import { dataUrl, decode, fixture, png, svg } from "./support.ts";

const drawing = svg(
  `<style>g .a{fill:url(#p);--c:red;font:9px mono}</style><pattern id="p" width=".2" height=".2"><circle r="3"/></pattern>
  <filter id="f"><feGaussianBlur stdDeviation="1"/><feMorphology radius="1"/></filter><clipPath id="c"><rect width="30" height="30"/></clipPath>
  <g clip-path="url(#c)" opacity=".5"><path id="a" class="a" d="M1 1L30 5 9 30z" stroke="var(--c)" stroke-dasharray="2 1"/></g>
  <use href="#a" x="5" filter="url(#f)" transform="scale(1.5)"/><text y="20">ab</text>
  <image width="9" href="${dataUrl(png({ width: 1, height: 1 }, [0, 1, 2, 3, 4]))}"/>`,
  'width="40" height="30" viewBox="0 0 40 40"',
);
const files = readdirSync(new URL("fixtures", import.meta.url)).filter((name) => !/expected|\.sh$/.test(name));
const side = fc.integer({ min: 1, max: 40 });

test.each([...files.map((name) => [name, fixture(name)]), ["an SVG", drawing]])(
  "%s, mutated, gives a bitmap or an error of ours",
  async (_, sample) => {
    const property = fc.asyncProperty(mutationsOf(sample), side, side, async (bytes, width, height) => {
      const result = await decode(bytes, { wanted: { width, height }, limits: { imagePixels: 200_000 } }).catch(
        (error) => error,
      );
      // An accident would be a TypeError or a RangeError, or carry one of Node's codes.
      if (result instanceof Error)
        expect(`${result.name} ${result.code}`).toMatch(/^(Error undefined|RenderError limit-exceeded)$/);
      else expect(result.pixels.length).toBe(4 * Math.max(1, result.width) * Math.max(1, result.height));
    });
    await fc.assert(property, fuzzing(80));
  },
);
