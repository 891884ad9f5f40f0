import { cpSync, readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { workspace } from "../../node/cli/support.ts";
import { serve, startNodeServer } from "../../worker/support/dev-server.ts";
import { Forge } from "../../worker/support/forge.ts";
import { wordsOf } from "../../worker/support/scenes.ts";
import { deliveryId, sceneId } from "./fixtures/data.json" with { type: "json" };
import { replayHistory } from "./history.ts";

test("the data folder of a killed container opens: its lock, scene, recorded push and unfinished job", async () => {
  const data = workspace({}).path("data");
  cpSync(new URL("fixtures/data", import.meta.url), data, { recursive: true });
  const forge = new Forge();
  replayHistory(forge);
  const site = await serve((request) => forge.answer(request));
  onTestFinished(site.stop);
  const variables = { WEBHOOK_SECRET: "secret", GITHUB_RAW_URL: `${site.url}/raw`, GITHUB_API_URL: `${site.url}/api` };
  const { url, stop, output } = await startNodeServer(variables, ["--data", data]);
  onTestFinished(() => stop());

  await vi.waitUntil(() => readdirSync(`${data}/jobs`).length === 0, { timeout: 30_000 });
  expect(await (await fetch(`${url}/webhooks/deliveries/${deliveryId}`)).json()).toMatchObject({
    state: "done",
    files: [{ path: "flow.excalidraw", state: "rendered" }],
  });
  expect(await wordsOf(fetch(`${url}/s/${sceneId}.svg`))).toBe("stored");
  expect(await wordsOf(fetch(`${url}/gh/acme/app/flow.excalidraw.svg`))).toBe("second");
  expect(output()).toContain('"attempts":2');
  expect(output()).not.toContain("damaged");
});
