import examples from "@octokit/webhooks-examples/api.github.com/index.json" with { type: "json" };
import { sign } from "@octokit/webhooks-methods";
import { describe, expect, test } from "vitest";
import { drawing, wordsOf } from "./support/scenes.ts";
import { ORIGIN, problemOf, SECRETS, Service } from "./support/service.ts";

const examplesOf = (event) => examples.find(({ name }) => name === event).examples;

describe("receiving", () => {
  test("GitHub's published signature is accepted, and no other", async () => {
    const service = new Service({ WEBHOOK_SECRET: "It's a Secret to Everybody" });
    const good = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
    const statusOf = async (body, signature) => {
      const headers = { "X-GitHub-Event": "ping", ...(signature && { "X-Hub-Signature-256": signature }) };
      return (await service.post("/webhooks/github", body, headers)).status;
    };
    expect(await statusOf("Hello, World!", good)).toBe(202);
    expect(await statusOf("Hello, World! ", good)).toBe(401);
    for (const bad of [undefined, good.slice(0, -2), "sha256=", "zz"])
      expect(await statusOf("Hello, World!", bad)).toBe(401);
  });

  test.each(["github", "gitlab"])("without a secret, /webhooks/%s is off and says so", async (forge) => {
    const problem = await problemOf(new Service().post(`/webhooks/${forge}`, "{}", { "X-Gitlab-Token": "" }));
    expect(problem).toMatchObject({ status: 501, detail: expect.stringContaining("WEBHOOK_SECRET") });
  });

  test("a form is verified as sent, and answered before any work is done", async () => {
    const service = new Service(SECRETS);
    const push = service.forge.push({ "a+b ü.excalidraw": drawing("form") });
    const body = new URLSearchParams({ payload: JSON.stringify(push) }).toString();
    const response = await service.post("/webhooks/github", body, {
      "Content-Type": "application/x-www-form-urlencoded",
      "X-GitHub-Event": "push",
      "X-Hub-Signature-256": await sign(SECRETS.WEBHOOK_SECRET, body),
    });
    expect([response.status, service.fetches]).toEqual([202, []]);
    expect((await (await service.get(response.headers.get("Location"))).json()).state).toBe("queued");
    const { state, files } = await service.statusAfter(response);
    expect([state, files[0].path]).toEqual(["done", "a+b ü.excalidraw"]);
    expect(await wordsOf(service.get(files[0].urls[0]))).toBe("form");
  });

  test.each(["push", "ping", "star"])("every %s example of @octokit/webhooks-examples ends well", async (event) => {
    expect(examplesOf(event).length).toBeGreaterThan(1);
    for (const payload of examplesOf(event)) {
      const status = await new Service(SECRETS).deliver(payload, { event });
      expect(status).toMatchObject({ event, state: "done", files: [] });
      expect(status.notes.includes("The ref was deleted.")).toBe(payload.deleted === true);
    }
  });

  test("an example push with a drawing added is rendered at its commit", async () => {
    const service = new Service(SECRETS);
    const payload = structuredClone(examplesOf("push").find(({ commits }) => commits.length > 0));
    payload.commits[0].added.push("flow.excalidraw");
    const { full_name } = payload.repository;
    service.sites[`raw.githubusercontent.com/${full_name}/${payload.after}/flow.excalidraw`] = drawing("example");
    await service.deliver(payload);
    expect(await wordsOf(service.get(`/gh/${full_name.toLowerCase()}/flow.excalidraw.svg`))).toBe("example");
  });

  test("a malformed push names its fault", async () => {
    const service = new Service(SECRETS);
    const push = service.forge.push({});
    expect((await problemOf(service.sendWebhook({ ...push, after: "main" }))).detail).toMatch(/bad "after"/);
    expect((await problemOf(service.sendWebhook({ ...push, repository: undefined }))).detail).toMatch(/"repository"/);
  });

  test("a queue that fails is reported to the sender", async () => {
    const service = new Service({ ...SECRETS, JOBS: { sendBatch: () => Promise.reject(new Error("quota")) } });
    expect((await service.sendWebhook(service.forge.push({}))).status).toBe(503);
  });

  test("an unknown delivery is 404", async () => {
    expect((await new Service(SECRETS).get(`/webhooks/deliveries/${"0".repeat(32)}`)).status).toBe(404);
  });
});

describe("jobs", () => {
  test("one bad file fails alone, and the status says why", async () => {
    const service = new Service(SECRETS);
    const push = service.forge.push({ "bad.excalidraw": "{", "good.excalidraw": drawing("good"), "main.c": "" });
    const stem = `${ORIGIN}/gh/acme/app@${push.after}/good.excalidraw`;
    expect(await service.deliver(push)).toMatchObject({
      ...{ state: "failed", repository: "acme/app", ref: "refs/heads/main", commit: push.after },
      files: [
        {
          path: "bad.excalidraw",
          state: "failed",
          error: { code: "bad-input", detail: expect.stringMatching(/JSON/) },
        },
        {
          path: "good.excalidraw",
          state: "rendered",
          urls: [`${stem}.svg`, `${stem}.png`, `${stem}.svg?text=outlines`],
        },
      ],
    });
  });

  test("an outage is retried with growing delays, and a redelivery repeats failed work but not finished work", async () => {
    const service = new Service(SECRETS);
    const push = service.forge.push({ "a.excalidraw": drawing("a") });
    service.forge.outage = () => new Response("", { status: 502 });
    const { id, url } = await (await service.sendWebhook(push, { id: "same" })).json();
    await service.runQueueOnce();
    const delays = [];
    const states = [];
    while (service.queue.length > 0) {
      delays.push(service.queue[0].delaySeconds);
      await service.runQueueOnce();
      states.push((await (await service.get(url)).json()).files[0].state);
    }
    expect(delays).toEqual([undefined, 2, 10, 60, 300]);
    expect(states).toEqual(["retrying", "retrying", "retrying", "retrying", "failed"]);

    service.forge.outage = undefined;
    expect(await service.deliver(push, { id: "same" })).toMatchObject({ id, state: "done" });
    await service.sendWebhook(push, { id: "same" });
    expect(service.queue).toEqual([]);
  });

  test("a public push is not read with the token, even while anonymous reads are limited", async () => {
    const service = new Service(SECRETS);
    const push = service.forge.push({ "a.excalidraw": drawing("pushed") });
    service.forge.quotas.rawHourly = 0;
    await service.deliver(push);
    expect(service.fetches).not.toEqual([]);
    expect(service.fetches.filter(({ headers }) => headers.has("Authorization"))).toEqual([]);
  });

  test("a job that the runtime kept killing is reported", async () => {
    const service = new Service(SECRETS);
    const accepted = await service.sendWebhook(service.forge.push({ "a.excalidraw": drawing("a") }));
    await service.runQueueOnce();
    service.queue[0].attempts = 6;
    expect((await service.statusAfter(accepted)).files[0].error.detail).toMatch(/CPU or memory limit/);
  });

  test("a message in a later format is left for the release that wrote it", async () => {
    const service = new Service(SECRETS);
    service.queue.push({ body: { formatVersion: 2 }, attempts: 1 });
    await service.runQueueOnce();
    expect(service.queue).toMatchObject([{ attempts: 2 }]);
  });

  test("a huge push fits its queue messages, and says what it left for later", async () => {
    const service = new Service(SECRETS);
    const paths = Array.from({ length: 3000 }, (_, index) => `${"図".repeat(30)}/${index}.excalidraw`);
    const accepted = await service.sendWebhook(service.forge.push(Object.fromEntries(paths.map((path) => [path, ""]))));
    expect(new TextEncoder().encode(JSON.stringify(service.queue[0].body)).length).toBeLessThan(100_000);
    await service.runQueueOnce();
    expect(service.queue.splice(0)).toHaveLength(50);
    expect((await service.statusAfter(accepted)).notes.join()).toMatch(/\d+ more will be rendered on first view/);
  });
});

describe("GitLab", () => {
  const send = (service, payload, token = SECRETS.WEBHOOK_SECRET) =>
    service.post("/webhooks/gitlab", JSON.stringify(payload), {
      "X-Gitlab-Token": token,
      "X-Gitlab-Event": "Push Hook",
    });
  const hookOf = ({ ref, before, after, commits }, more) => ({
    ...{ object_kind: "push", ref, before, after, checkout_sha: after, commits, total_commits_count: 1 },
    project: { path_with_namespace: "acme/app", default_branch: "main", visibility_level: 20 },
    ...more,
  });
  const PATH = "/gl/acme/app/a.excalidraw.svg";

  test("a wrong token is refused", async () => {
    expect((await send(new Service(SECRETS), {}, "wrong")).status).toBe(401);
  });

  test("a push whose 20 listed commits leave out the drawing still renders it", async () => {
    const service = new Service(SECRETS);
    await service.statusAfter(send(service, hookOf(service.forge.push({ "a.excalidraw": drawing("old") }))));
    await service.get(PATH);
    service.forge.lags = true;
    service.wait(1);
    const push = service.forge.push({ "a.excalidraw": drawing("new") });
    const commits = Array(20).fill({ added: [], modified: ["main.c"], removed: [] });
    const { files } = await service.statusAfter(send(service, hookOf(push, { commits, total_commits_count: 21 })));
    expect(await wordsOf(service.get(files[0].urls[0]))).toBe("new");
    const response = await service.get(PATH);
    expect([response.headers.get("X-Cache"), await wordsOf(response)]).toEqual(["HIT", "new"]);
  });

  test("pushes that arrive out of order are sorted by their commits", async () => {
    const service = new Service(SECRETS);
    const pushes = ["one", "two", "three"].map((word) => service.forge.push({ "a.excalidraw": drawing(word) }));
    for (const index of [2, 1, 0, 1]) {
      await service.statusAfter(send(service, hookOf(pushes[index])));
      expect(await wordsOf(service.get(PATH))).toBe("three");
    }
  });
});
