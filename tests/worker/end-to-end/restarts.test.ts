import { expect, onTestFinished, test } from "vitest";
import { serve, startDevServer } from "../support/dev-server.ts";
import { Forge } from "../support/forge.ts";
import { faultsUnderLoad } from "../support/load.ts";
import { drawing, wordsOf } from "../support/scenes.ts";

test("objects that restart under load cause no wrong picture and no 500", async () => {
  const forge = new Forge();
  const standIn = await serve((request) => forge.answer(request));
  onTestFinished(standIn.stop);
  const variables = { HAS_WASM: 1, GITHUB_RAW_URL: `${standIn.url}/raw`, GITHUB_API_URL: `${standIn.url}/api` };
  const worker = await startDevServer({ ...variables, ALLOWED_HOSTS: new URL(standIn.url).host }, { layout: "split" });
  onTestFinished(() => worker.stop());

  const restarts = [];
  const restartSome = async (count) => {
    if (count % 10 === 0) restarts.push(await (await fetch(`${worker.url}/restart/public-${(count / 10) % 4}`)).text());
  };
  expect(await faultsUnderLoad(worker.url, forge, restartSome)).toEqual([]);
  expect(restarts).toEqual(Array(36).fill(expect.stringContaining("restarted")));
  expect(worker.output()).toContain('"renderedBy":"object"');

  // Whether one of those caught work in the middle is a matter of timing. This one does.
  await fetch(`${worker.url}/restart/public-0?again`);
  const response = await fetch(`${worker.url}/render.svg`, { method: "POST", body: drawing("caught") });
  expect([response.headers.get("X-Rendered-By"), await wordsOf(response)]).toEqual(["worker", "caught"]);
});
