import { describe, expect, test } from "vitest";
import { FINE_GRAINED_TOKEN } from "./support/forge.ts";
import { box, drawing, sceneOf } from "./support/scenes.ts";
import { CAMO, SECRETS, Service } from "./support/service.ts";

const boxes = (count) => sceneOf(Array.from({ length: count }, (_, index) => box(`box ${index}`, { x: 250 * index })));
const picturesIn = ({ body }) => [...body.matchAll(/!\[[^\]]*\]\(([^)]*)\)/g)].map(([, url]) => url);

const SENDERS = {
  github: (service, pull) => service.sendWebhook(pull.githubEvent(), { event: "pull_request" }),
  gitlab: (service, pull) =>
    service.post("/webhooks/gitlab", JSON.stringify(pull.gitlabEvent({ action: "update", oldrev: "abc" })), {
      "X-Gitlab-Token": SECRETS.WEBHOOK_SECRET,
      "Idempotency-Key": crypto.randomUUID(),
    }),
};

describe.each(Object.keys(SENDERS))("on %s", (forge) => {
  function opened(changes = { "a.excalidraw": boxes(2) }, variables = {}) {
    const service = new Service({ ...SECRETS, PULL_REQUEST_COMMENTS: "on", ...variables });
    service.forge.push({ "a.excalidraw": boxes(1), "old.excalidraw": boxes(3), "gone.excalidraw": boxes(4) });
    const pull = service.forge.propose(changes);
    const send = () => SENDERS[forge](service, pull);
    const update = (more) => service.forge.push(more, "proposal");
    return { service, pull, send, update, deliver: () => service.statusAfter(send()) };
  }

  test("one comment shows each added, changed, renamed and removed drawing against the merge base, already rendered", async () => {
    const { service, pull, deliver } = opened({
      ...{ "a.excalidraw": boxes(2), "gone.excalidraw": null, "old.excalidraw": null, "main.c": "x" },
      ...{ "new (1).excalidraw": boxes(5), "moved.excalidraw": boxes(2) },
    });
    pull.renames = { "moved.excalidraw": "old.excalidraw" };
    service.forge.push({ "a.excalidraw": boxes(9) });
    expect(await deliver()).toMatchObject({ state: "done", commit: pull.head });
    expect(pull.comments).toHaveLength(1);
    service.moveToAnotherDataCentre();
    const seen = [];
    for (const url of picturesIn(pull.comments[0])) {
      expect(url).toMatch(new RegExp(`@${pull.head}/.*base=${pull.mergeBase}`));
      const { headers } = await service.get(url, CAMO);
      seen.push(`${headers.get("X-Cache")} ${headers.get("X-Diff").match(/\d+/g)}`);
    }
    expect(seen).toEqual(["HIT 1,0,0,1", "HIT 0,4,0,0", "HIT 5,0,0,0", "HIT 0,1,0,2"]);
  });

  test("it is kept up to date, is left alone when nothing differs, and says when no change is left", async () => {
    const { pull, update, deliver } = opened();
    await deliver();
    await deliver();
    update({ "a.excalidraw": boxes(3) });
    await deliver();
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("2 added") }]);
    update({ "a.excalidraw": boxes(1) });
    await deliver();
    expect(pull.comments).toMatchObject([{ body: expect.stringContaining("No drawing is changed any more") }]);
    expect(pull.writes).toHaveLength(3);
  });

  test.each([0, 1, 2, 3])(
    "a force push after %i steps of an earlier event leaves one comment, of the new head",
    async (steps) => {
      const { service, pull, send } = opened();
      await Promise.all([send(), send()]);
      for (let step = 0; step < steps; step++) await service.runQueueOnce();
      const overtaken = service.queue.splice(0);
      service.forge.push({ "a.excalidraw": boxes(4) }, "proposal", { from: pull.mergeBase });
      await service.statusAfter(send());
      const writes = pull.writes.length;
      service.queue.push(...overtaken);
      await service.runQueue();
      expect([pull.writes.length, pull.comments]).toMatchObject([
        writes,
        [{ body: expect.stringContaining("3 added") }],
      ]);
    },
  );

  test("a comment whose answer was lost, or that another consumer added at the same moment, is not doubled", async () => {
    for (const answer of [new Response(null, { status: 502 }), undefined]) {
      const { pull, deliver } = opened();
      pull.intercept = async (request) => {
        if (request.method !== "POST" || pull.comments.length > 0) return undefined;
        pull.addComment((await request.clone().json()).body);
        return answer;
      };
      expect([(await deliver()).state, pull.comments.length]).toEqual(["done", 1]);
    }
  });

  test("files and comments are found on later pages, and a stranger's copy of the comment is not taken for it", async () => {
    const others = Array.from({ length: 230 }, (_, index) => [`${index}.c`, "x"]);
    const { pull, update, deliver } = opened({ ...Object.fromEntries(others), "z.excalidraw": boxes(1) });
    for (let count = 0; count < 150; count++)
      pull.addComment("<!-- excaledge: visual diff --> mine", { id: 9, login: "guest", type: "User" });
    await deliver();
    update({ "z.excalidraw": boxes(2) });
    await deliver();
    expect(pull.comments.filter(({ body }) => !body.endsWith("mine"))).toMatchObject([
      { id: 250, body: expect.stringContaining("2 added") },
    ]);
  });

  const OTHER_BOT = { id: 9, login: "other[bot]", type: "Bot" };
  const COPY = "<!-- excaledge: visual diff --> quoted";

  test.each([{}, { GITHUB_API_URL: "https://api.github.com/api/v3" }])(
    "with an app's token and %j, other bots' copies of the comment are neither edited nor deleted",
    async (variables) => {
      const { pull, update, deliver } = opened(undefined, variables);
      pull.isApp = true;
      pull.addComment(COPY, OTHER_BOT);
      await deliver();
      pull.addComment(COPY, OTHER_BOT);
      update({ "a.excalidraw": boxes(3) });
      expect((await deliver()).state).toBe("done");
      expect(pull.comments.map(({ body }) => body)).toEqual([COPY, expect.stringContaining("2 added"), COPY]);
    },
  );

  test.each([
    ["is refused", () => new Response(null, { status: 403 })],
    ["gets only errors", () => Response.json({ data: null, errors: [{ type: "RATE_LIMITED" }] })],
  ])("nothing is written when asking whose the token is %s", async (_, answer) => {
    const { pull, deliver } = opened();
    pull.isApp = true;
    pull.addComment(COPY, OTHER_BOT);
    const asked = forge === "github" ? "/graphql" : "/user";
    pull.intercept = ({ url }) => (url.endsWith(asked) ? answer() : undefined);
    expect([await deliver(), pull.writes]).toMatchObject([
      { state: "failed", error: { detail: expect.stringContaining("the token's user") } },
      [],
    ]);
  });

  test("a private repository's pictures are signed, and need the key", async () => {
    const { service, pull, deliver } = opened();
    service.forge.isPrivate = true;
    await deliver();
    const [url] = picturesIn(pull.comments[0]);
    expect([(await service.get(url)).status, (await service.get(url.replace(/&sig=.*/, ""))).status]).toEqual([
      200, 404,
    ]);

    const keyless = opened(undefined, { URL_SIGNING_KEY: "" });
    keyless.service.forge.isPrivate = true;
    expect((await keyless.deliver()).error.detail).toContain("URL_SIGNING_KEY");
  });

  test("a broken drawing fails alone, in the comment and in the status", async () => {
    const { pull, deliver } = opened({ "a.excalidraw": "{", "b.excalidraw": drawing("fine") });
    expect(await deliver()).toMatchObject({
      state: "failed",
      files: [{ error: { code: "bad-input" } }, { state: "rendered" }],
    });
    expect([pull.comments[0].body.includes("could not be drawn"), picturesIn(pull.comments[0]).length]).toEqual([
      true,
      1,
    ]);
  });

  test("a refused write shows in the status, and a rate limit is waited out", async () => {
    const { service, pull, send, deliver } = opened();
    pull.intercept = ({ method }) =>
      method === "POST" ? new Response("Resource not accessible", { status: 403 }) : undefined;
    expect(await deliver()).toMatchObject({ state: "failed", error: { detail: expect.stringContaining("403") } });

    pull.intercept = () => new Response("", { status: 429, headers: { "Retry-After": "900" } });
    await send();
    await service.runQueueOnce();
    expect(service.queue).toMatchObject([{ delaySeconds: 900 }]);
    pull.intercept = () => undefined;
    service.wait(900);
    await service.runQueue();
    expect(pull.comments).toHaveLength(1);
  });

  test("a token that may not comment fails with the forge's own words", async () => {
    const { service, deliver } = opened(undefined, { GITHUB_TOKEN: FINE_GRAINED_TOKEN });
    service.forge.affiliation = "collaborator";
    service.forge.scopes.gitlab = ["read_api"];
    expect((await deliver()).error.detail).toContain(
      forge === "github" ? "Resource not accessible by personal access token" : "requires higher privileges",
    );
  });

  function limitAnonymousReads({ forge: { quotas } }) {
    quotas.rawHourly = 0;
    quotas.gitlabHourly.anonymous = 0;
  }

  test("while anonymous reads are limited, the token reads, and the picture shows everywhere unsigned", async () => {
    const { service, pull, deliver } = opened();
    limitAnonymousReads(service);
    expect((await deliver()).state).toBe("done");
    const [url] = picturesIn(pull.comments[0]);
    service.moveToAnotherDataCentre();
    service.fetches.length = 0;
    const { headers } = await service.get(url, CAMO);
    expect([url.includes("sig="), headers.get("X-Cache"), service.fetches]).toEqual([false, "HIT", []]);
  });

  test("but not a repository that is private, though its event said otherwise", async () => {
    const { service, pull, send } = opened();
    limitAnonymousReads(service);
    const accepted = await send();
    service.forge.isPrivate = true;
    service.forge.gitlabPrivacy = { visibility: "public", repository_access_level: "private" };
    expect((await service.statusAfter(accepted)).files).toMatchObject([{ error: { code: "source-not-found" } }]);
    const { keys } = await service.env.STORE.list();
    expect([picturesIn(pull.comments[0]), keys.filter(({ name }) => /render|snapshot/.test(name))]).toEqual([[], []]);
  });

  test("there is no comment without drawings, on a closed request, or with the setting off", async () => {
    const [plain, closed, off] = [
      opened({ "main.c": "x" }),
      opened(),
      opened(undefined, { PULL_REQUEST_COMMENTS: "" }),
    ];
    closed.pull.isOpen = false;
    for (const { pull, deliver } of [plain, closed, off])
      expect([(await deliver()).state, pull.comments]).toEqual(["done", []]);
  });
});
