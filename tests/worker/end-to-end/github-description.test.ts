// Our side of GitHub's protocol against what GitHub publishes: example payloads, and its OpenAPI description.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { sign } from "@octokit/webhooks-methods";
import MarkdownIt from "markdown-it";
import * as v from "valibot";
import { expect, test } from "vitest";
import { github } from "../../../worker/forges/github/index.ts";
import { Variables } from "../../../worker/variables.ts";
import { commentFor } from "../../../worker/webhooks/comment.ts";

const require = createRequire(import.meta.url);
const events = require("@octokit/webhooks-examples");
const api = JSON.parse(readFileSync(require.resolve("@octokit/openapi/generated/api.github.com.json"), "utf8"));

const resolved = (node) =>
  node.$ref
    ? node.$ref
        .split("/")
        .slice(1)
        .reduce((parent, key) => parent[key], api)
    : node;

test.each(["pull_request", "ping"])("every published %s payload is read", async (name) => {
  const actedOn = new Set();
  for (const example of events.find((event) => event.name === name).examples) {
    const body = JSON.stringify(example);
    const headers = new Headers({ "X-GitHub-Event": name, "X-Hub-Signature-256": await sign("secret", body) });
    const event = await github.webhook.receive({ headers, readBody: async () => Buffer.from(body) }, "secret");
    expect(event.repository?.name).toBe(example.repository?.full_name);
    if (event.pullRequest) actedOn.add(example.action);
    if (event.pullRequest) expect(event.pullRequest.number).toBe(example.pull_request.number);
  }
  expect([...actedOn].sort()).toEqual(name === "ping" ? [] : ["opened", "ready_for_review", "reopened", "synchronize"]);
});

/** Finds a request's operation, checks its query and body against it, and gives the operation's example answer. */
function exampleFor({ url, change }) {
  const { pathname, searchParams } = new URL(url);
  const method = (change?.method ?? "GET").toLowerCase();
  const described = Object.keys(api.paths).find(
    (path) => new RegExp(`^${path.replace(/\{[^}]+\}/g, "[^/]+")}$`).test(pathname) && api.paths[path][method],
  );
  expect(described, `${method} ${pathname}`).toBeDefined();
  const { parameters = [], requestBody, responses } = api.paths[described][method];
  expect(parameters.map((each) => resolved(each).name)).toEqual(expect.arrayContaining([...searchParams.keys()]));
  expect(Object.keys(change?.json ?? {})).toEqual(requestBody?.content["application/json"].schema.required ?? []);
  const examples = responses[200]?.content["application/json"].examples;
  return examples && resolved(Object.values(examples)[0]).value;
}

test("each call about a pull request is one that GitHub describes, and its example answer is understood", async () => {
  const fetcher = {
    fetch: async (request) => exampleFor(request),
    fetchJson: async (request, schema) => v.parse(schema, exampleFor(request)),
  };
  const pullRequest = github
    .server(new Variables({ GITHUB_TOKEN: "token" }))
    .withToken.pullRequest(fetcher, { repository: { name: "a/b" }, number: 1 });
  const commit = expect.stringMatching(/^[0-9a-f]{40}$/);
  expect(await pullRequest.revision()).toEqual({ head: commit, mergeBase: commit });
  expect(await pullRequest.files()).toEqual({ isWhole: true, items: [{ after: "file1.txt" }] });
  expect(await pullRequest.ownComments("Me too")).toMatchObject([{ id: 1 }]);
  await Promise.all([pullRequest.addComment("a"), pullRequest.editComment(1, "b"), pullRequest.deleteComment(1)]);
});

test("names and messages stay text in the comment, outside of which nobody is mentioned", () => {
  const hostile = "`` @acme/all #1 <img src=x> [a](b)\n\n/close `.excalidraw";
  const files = [
    {
      before: hostile,
      after: `${hostile}2`,
      result: { url: "https://draw.example.com/a(1).png", counts: "added=1", warnings: [hostile] },
    },
    { after: hostile, result: { error: { detail: hostile } } },
  ];
  const html = new MarkdownIt({ html: true }).render(commentFor({ head: "h", mergeBase: "b" }, files, []));
  const outsideCode = html.replace(/<code>.*?<\/code>/gs, "");
  expect(html.match(/<code>`` @acme\/all #1 &lt;img/g)).toHaveLength(5);
  expect(outsideCode).not.toMatch(/@|#1|\/close|src=x/);
  expect(outsideCode).toContain('<img src="https://draw.example.com/a%281%29.png"');
});
