import { createHmac } from "node:crypto";
import { existsSync, globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LOCAL_LIMITS, OPTION_SPECS, WORKER_LIMITS } from "../../../shared-render/index.ts";
import { limitVariable } from "../../../worker/config.ts";
import { PROBLEM_STATUSES } from "../../../worker/problem.ts";
import { signUrl } from "../../../worker/signing.ts";

const page = (name) => readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), "utf8");

test("the API page has every limit's default, every option and every error's status", () => {
  const api = page("api");
  for (const [name, value] of Object.entries(WORKER_LIMITS)) {
    expect(api).toContain(`| \`${name}\` | ${value.toLocaleString("en-US")} | \`${limitVariable(name)}\` |`);
  }
  for (const [name, value] of Object.entries(LOCAL_LIMITS)) {
    if (/^(?:fetchMilliseconds|redirects)$/.test(name)) continue;
    expect(api).toContain(`\`${limitVariable(name)}\` | ${value.toLocaleString("en-US")} |`);
  }
  for (const name of Object.keys(OPTION_SPECS)) expect(page("options")).toContain(`\`${name}\``);
  for (const [code, status] of Object.entries(PROBLEM_STATUSES)) {
    expect(api).toMatch(new RegExp(`^\\| [\\d, ]*${status}.*\`${code}\``, "m"));
  }
});

test("the documented way to sign gives the signature that the Worker wants", async () => {
  const text = page("private-repositories");
  const [, url] = /excaledge sign '(.*)'/.exec(text);
  const [, message] = /```json\n(.*)\n/.exec(text);
  expect(await signUrl(url, "key")).toBe(`${url}&sig=${createHmac("sha256", "key").update(message).digest("hex")}`);
});

test("every link between pages leads to a file, and to a heading in it", () => {
  const root = join(import.meta.dirname, "../../..");
  const prose = (path) => readFileSync(path, "utf8").replace(/^```[\s\S]*?^```/gm, "");
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchorsIn = (path) => Array.from(prose(path).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading));
  const links = globSync(join(root, "{*,docs/*}.md")).flatMap((from) => {
    const text = prose(from).replace(/`[^`\n]*`/g, "");
    return Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([, file, anchor]) => {
      return { from, to: file ? join(dirname(from), file) : from, anchor };
    });
  });
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(({ to, anchor }) => !existsSync(to) || (anchor && !anchorsIn(to).includes(anchor)))).toEqual([]);
});
