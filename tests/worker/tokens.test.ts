import { describe, expect, test } from "vitest";
import { FINE_GRAINED_TOKEN, GITLAB_PUBLIC_TOKEN, GITLAB_TOKEN } from "./support/forge.ts";
import { drawing, wordsOf } from "./support/scenes.ts";
import { BEARER, SECRETS, Service } from "./support/service.ts";

describe("GitLab's public token", () => {
  const pathOf = (name) => `/gl/acme/app/${name}.excalidraw.svg`;
  function limited(variables = { GITLAB_PUBLIC_TOKEN }) {
    const service = new Service(variables);
    service.forge.push({ "a.excalidraw": drawing("first"), "b.excalidraw": drawing("other") });
    service.forge.quotas.gitlabHourly.anonymous = 0;
    return service;
  }

  test("takes over after the hour's 60 anonymous reads", async () => {
    const service = new Service({ GITLAB_PUBLIC_TOKEN });
    const names = Array.from({ length: 70 }, (_, index) => index);
    service.forge.push(Object.fromEntries(names.map((name) => [`${name}.excalidraw`, drawing("same")])));
    for (const name of names) expect((await service.get(pathOf(name))).status).toBe(200);
    expect(service.forge.quotas).toMatchObject({ refused: { gitlab: 1 }, defiant: 0 });
  });

  test.each([
    { visibility: "private", repository_access_level: "enabled" },
    { visibility: "internal", repository_access_level: "enabled" },
    { visibility: "public", repository_access_level: "private" },
    { visibility: "public" },
  ])("reads no file of a project that has just become %j", async (gitlabPrivacy) => {
    const service = limited();
    expect(await wordsOf(service.get(pathOf("a")))).toBe("first");
    Object.assign(service.forge, { isPrivate: true, gitlabPrivacy });
    service.fetches.length = 0;
    expect((await service.get(pathOf("b"))).status).toBe(404);
    service.wait(61);
    expect((await service.get(pathOf("a"))).status).toBe(404);
    expect(service.fetches.filter(({ url }) => url.includes("/repository/"))).toEqual([]);
  });

  test.each([
    ["unset", { GITLAB_TOKEN }],
    ["the private token", { GITLAB_TOKEN, GITLAB_PUBLIC_TOKEN: GITLAB_TOKEN }],
  ])("being %s leaves unsigned requests anonymous", async (_, variables) => {
    const service = limited(variables);
    expect((await service.get(pathOf("a"))).status).toBe(502);
    expect(service.fetches.filter(({ headers }) => headers.has("PRIVATE-TOKEN"))).toEqual([]);
  });

  test("being revoked costs no picture", async () => {
    const service = limited({ GITLAB_PUBLIC_TOKEN: "revoked" });
    service.forge.quotas.gitlabHourly.anonymous = 1;
    await service.get(pathOf("a"));
    service.wait(61);
    expect(await wordsOf(service.get(pathOf("a")))).toBe("first");
  });
});

const COMMENTS = { PULL_REQUEST_COMMENTS: "on" };
const FINE_GRAINED = { GITHUB_TOKEN: FINE_GRAINED_TOKEN };
const scopes = (forge, ...names) => ({ scopes: { github: ["repo"], gitlab: ["api"], [forge]: names } });

test.each([
  ["GITHUB_TOKEN", COMMENTS, {}, true, "its scopes are repo"],
  ["GITHUB_TOKEN", COMMENTS, scopes("github", "public_repo"), true, "public_repo"],
  ["GITHUB_TOKEN", COMMENTS, scopes("github"), false, "lacks the repo scope"],
  ["GITHUB_TOKEN", COMMENTS, scopes("github", "repo:status"), false, "lacks the repo scope"],
  ["GITHUB_TOKEN", {}, scopes("github"), true, "requests are left"],
  ["GITHUB_TOKEN", COMMENTS, { affiliation: "collaborator" }, true, "requests are left"],
  ["GITHUB_TOKEN", { ...COMMENTS, ...FINE_GRAINED }, { affiliation: "collaborator" }, false, "classic token"],
  ["GITHUB_TOKEN", { ...COMMENTS, ...FINE_GRAINED }, {}, true, "fine-grained"],
  ["GITHUB_TOKEN", { ...COMMENTS, ...FINE_GRAINED }, { affiliation: "organization_member" }, true, "fine-grained"],
  ["GITHUB_TOKEN", { GITHUB_TOKEN: "revoked" }, {}, false, "Bad credentials"],
  ["GITLAB_TOKEN", COMMENTS, {}, true, "its scopes are api"],
  ["GITLAB_TOKEN", COMMENTS, scopes("gitlab", "read_api"), false, "lacks the api scope"],
  ["GITLAB_TOKEN", {}, scopes("gitlab", "read_api"), true, "read_api"],
  ["GITLAB_TOKEN", {}, scopes("gitlab", "read_repository"), false, "lacks the read_api scope"],
  ["GITLAB_PUBLIC_TOKEN", { ...COMMENTS, GITLAB_PUBLIC_TOKEN }, scopes("gitlab", "read_api"), true, "read_api"],
  ["GITLAB_PUBLIC_TOKEN", { GITLAB_PUBLIC_TOKEN: GITLAB_TOKEN }, {}, false, "same as GITLAB_TOKEN"],
])("the check of %s with %j and %j is %s", async (name, variables, account, isWell, words) => {
  const service = new Service({ ...SECRETS, ...variables });
  Object.assign(service.forge, account);
  const { checks } = await (await service.post("/health/checks", "", BEARER)).json();
  expect(checks).toContainEqual({ name, isWell, detail: expect.stringContaining(words) });
});

test("what another site says in a refusal is not passed on", async () => {
  const service = new Service();
  service.sites["files.example.org/a"] = () => Response.json({ message: "inner words" }, { status: 403 });
  const text = await (await service.get("/render.svg?url=https://files.example.org/a")).text();
  expect([text.includes("403"), text.includes("inner words")]).toEqual([true, false]);
});
