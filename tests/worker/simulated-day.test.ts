// A day of README readers against the stand-in's quotas, on a fake clock. It prints the figures in docs/deployment.md.
import { expect, test } from "vitest";
import { memoryCache } from "../../node/server/memory-bindings.ts";
import { createRandom } from "../support/random.ts";
import { GITHUB_PUBLIC_TOKEN } from "./support/forge.ts";
import { drawing, greyPng, obsidianDrawing } from "./support/scenes.ts";
import { CAMO, Service } from "./support/service.ts";

const PICTURES = 1000;
const MINUTES = 24 * 60;
const VIEWS_A_MINUTE = 10;
const OUTAGE = { from: 14 * 60, to: 16 * 60 };
/** Low enough that the day's traffic meets it. GitHub does not publish the real number. */
const RAW_HOURLY = 300;

const isMissing = (index) => index % 20 === 7;
const pathOf = (index) => (index % 25 === 3 ? `notes/${index}.md` : `${index}.excalidraw`);
const contentOf = (index, edition) =>
  pathOf(index).endsWith(".md")
    ? obsidianDrawing(["[[logo.png]]"]) + "\n".repeat(edition)
    : drawing(`${index % 10} ${edition % 3}`);

test.each([
  ["with the public token", { GITHUB_PUBLIC_TOKEN }],
  ["with no token", {}],
])("a simulated day %s", { timeout: 600_000 }, async (name, variables) => {
  const random = createRandom(1);
  const cache = memoryCache(50_000_000);
  const service = new Service(variables, { openCache: async () => cache, log: () => {} });
  const { forge } = service;
  forge.quotas.rawHourly = RAW_HOURLY;
  const present = Array.from({ length: PICTURES }, (_, index) => index).filter((index) => !isMissing(index));
  forge.push({
    "media/logo.png": greyPng(1),
    ...Object.fromEntries(present.map((index) => [pathOf(index), contentOf(index, 0)])),
  });

  const shown = new Set();
  const tally = { views: 0, upstream: 0, errorsAfterShown: 0, errorsBeforeShown: 0 };
  for (let minute = 0; minute < MINUTES; minute++) {
    forge.outage = minute >= OUTAGE.from && minute < OUTAGE.to ? () => new Response("", { status: 503 }) : undefined;
    if (minute % 30 === 0) forge.push({ [pathOf(minute % 7)]: contentOf(minute % 7, minute / 30) });
    if (minute % 100 === 0) service.moveToAnotherIsolate();
    for (let view = 0; view < VIEWS_A_MINUTE; view++) {
      // Half of all views go to the first 16 pictures.
      const index = Math.floor(PICTURES * random.between(0, 1) ** 6);
      const { headers } = await service.get(`/gh/acme/app/${pathOf(index)}.svg`, CAMO);
      tally.views++;
      if (!headers.has("X-Error-Code")) shown.add(index);
      else if (!isMissing(index)) tally[shown.has(index) ? "errorsAfterShown" : "errorsBeforeShown"]++;
      service.wait(60 / VIEWS_A_MINUTE);
    }
    tally.upstream += service.fetches.splice(0).length;
  }

  const { refused, defiant } = forge.quotas;
  console.log(
    name,
    JSON.stringify({ ...tally, shown: shown.size, perView: (tally.upstream / tally.views).toFixed(2), refused }),
  );
  expect({ errors: tally.errorsAfterShown, pastApiQuota: refused.api, defiant }).toEqual({
    errors: 0,
    pastApiQuota: 0,
    defiant: 0,
  });
  // The raw host tells of its limit only by refusing, once an hour at most.
  expect([refused.raw > 0, refused.raw <= 24, shown.size > 800]).toEqual([true, true, true]);
});
