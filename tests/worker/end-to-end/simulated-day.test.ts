// A day of README readers against GitHub's and Cloudflare's quotas, on a fake clock. It prints the figures in
// docs/deployment.md.
import { hash } from "node:crypto";
import { expect, test } from "vitest";
import { createRandom } from "../../support/random.ts";
import { GITHUB_PUBLIC_TOKEN } from "../support/forge.ts";
import { FREE_QUOTAS, Network } from "../support/network.ts";
import { drawing, greyPng, obsidianDrawing } from "../support/scenes.ts";

const PICTURES = 1000;
const MINUTES = 24 * 60;
const VIEWS_A_MINUTE = Number(process.env.VIEWS_A_MINUTE ?? 10);
const OUTAGE = { from: 14 * 60, to: 16 * 60 };
/** For all data centres together, and low enough that the day's traffic meets it. GitHub does not publish the real number. */
const RAW_HOURLY = 300;
const CAMO = { headers: { "User-Agent": "github-camo (4b1d8a2c)" } };

const isMissing = (index) => index % 20 === 7;
const pathOf = (index) => (index % 25 === 3 ? `notes/${index}.md` : `${index}.excalidraw`);
const contentOf = (index, edition) =>
  pathOf(index).endsWith(".md")
    ? obsidianDrawing(["[[logo.png]]"]) + "\n".repeat(edition)
    : drawing(`${index % 10} ${edition}`);

// Node runs each digest on another thread, and a day would spend half its time waiting for them.
crypto.subtle.digest = async (algorithm, data) => hash(algorithm, data, "buffer");

/** The most viewed pictures are in the first repository, which gets a push every half hour. */
async function playDay(variables, setting) {
  const { dataCentres, isolates, isolateMinutes, repositories, withWebhook } = setting;
  const [random, routing] = [createRandom(1), createRandom(2)];
  const network = new Network(variables, setting);
  const { forge } = network;
  forge.quotas.rawHourly = RAW_HOURLY / dataCentres;
  const present = Array.from({ length: PICTURES }, (_, index) => index).filter((index) => !isMissing(index));
  forge.push({
    "media/logo.png": greyPng(1),
    ...Object.fromEntries(present.map((index) => [pathOf(index), contentOf(index, 0)])),
  });
  for (let each = 0; each < withWebhook; each++) await network.sendWebhook("ping", `acme/r${each}`, {});

  const [shown, shownThere, deliveries] = [new Set(), new Set(), []];
  const tally = { views: 0, errorsAfterShown: 0, errorsBeforeShown: 0 };
  for (let minute = 0; minute < MINUTES; minute++) {
    forge.outage = minute >= OUTAGE.from && minute < OUTAGE.to ? () => new Response("", { status: 503 }) : undefined;
    if (minute % 30 === 0) {
      const push = forge.push({ [pathOf(minute % 7)]: contentOf(minute % 7, minute / 30) });
      if (withWebhook) deliveries.push((await (await network.sendWebhook("push", "acme/r0", push)).json()).id);
    }
    if (minute % isolateMinutes === 0) network.replaceIsolates();
    for (let view = 0; view < VIEWS_A_MINUTE; view++) {
      await network.runDueJobs();
      // Half of all views go to the first 16 pictures.
      const index = Math.floor(PICTURES * random.between(0, 1) ** 6);
      const [dataCentre, isolate] = [dataCentres, isolates].map((count) => Math.floor(routing.between(0, count)));
      const path = `/gh/acme/r${Math.floor((index * repositories) / PICTURES)}/${pathOf(index)}.svg`;
      const { headers } = await network.request(path, CAMO, dataCentre, isolate);
      const sight = `${index} in ${dataCentre}`;
      tally.views++;
      if (!headers.has("X-Error-Code")) {
        shown.add(index);
        shownThere.add(sight);
      } else if (!isMissing(index)) tally[shownThere.has(sight) ? "errorsAfterShown" : "errorsBeforeShown"]++;
      network.wait(60 / VIEWS_A_MINUTE);
    }
  }

  const { refused, defiant } = forge.quotas;
  const perView = (network.upstreamRequests / tally.views).toFixed(2);
  console.log(JSON.stringify({ ...tally, shown: shown.size, perView, refused }));
  expect({ errors: tally.errorsAfterShown, pastApiQuota: refused.api, defiant }).toEqual({
    errors: 0,
    pastApiQuota: 0,
    defiant: 0,
  });
  // The raw host tells of its limit only by refusing, once an hour at most for an address.
  expect([refused.raw > 0, refused.raw <= 24 * dataCentres, shown.size > 800]).toEqual([true, true, true]);
  return { network, deliveries, views: tally.views };
}

test("a simulated day with no token", { timeout: 600_000 }, async () => {
  await playDay({}, { dataCentres: 1, isolates: 1, isolateMinutes: 100, repositories: 1, withWebhook: 0 });
});

test("a simulated day with the public token, objects and webhooks fits the free plan", {
  timeout: 600_000,
}, async () => {
  const { network, deliveries, views } = await playDay(
    { GITHUB_PUBLIC_TOKEN, WEBHOOK_SECRET: "secret" },
    { dataCentres: 5, isolates: 2, isolateMinutes: 30, repositories: 50, withWebhook: 10, hasObjects: true },
  );
  const rows = Object.entries(FREE_QUOTAS).map(([name, quota]) => {
    const used = Math.ceil(network.used[name]);
    return { name, used, quota, percent: Math.round((1000 * used) / quota) / 10, perView: (used / views).toFixed(2) };
  });
  console.table(rows);
  expect(rows.filter(({ used, quota }) => used > quota)).toEqual([]);
  expect(rows.filter(({ used }) => used === 0).map(({ name }) => name)).toEqual(["kvDeletes"]);

  const states = [];
  for (const id of deliveries) states.push((await (await network.request(`/webhooks/deliveries/${id}`)).json()).state);
  // Four pushes come while the forge is down.
  expect(states.filter((state) => state !== "done")).toEqual(Array(4).fill("failed"));
});
