// The package is on no registry, so a command that looks its name up there could run a stranger's code.
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");
const PUBLISHED = [
  "{*,.*}.{md,yml,yaml,toml,json}",
  "{Dockerfile,.ci/*,.github/workflows/*}",
  "{action,docs,examples,node,scripts,shared-render,worker}/**/*.{md,ts,js,mjs,json,html}",
];
/** Also as a JSON list of arguments. `npx --no-install` counts: it runs a copy that npx has fetched before. */
const BY_NAME =
  /\b(?:npx|pnpx|bunx|dlx|(?:npm|pnpm|yarn|bun) (?:exec|x|i|install|add))(?:[\s"',:[]+(?:-[\w=-]*|args))*[\s"',:[=]+excaledge(?![\w/-])/g;
const GIT_INSTALL = /\bnpm (?:i|install|add)\b(?!.*--allow-git=root).*\b(?:git\+|github:)/g;

function findAll(pattern) {
  const files = globSync(PUBLISHED, { cwd: ROOT, exclude: (path) => /(?:^|\/)(?:node_modules|dist)$/.test(path) });
  expect(files).toEqual(expect.arrayContaining(["README.md", ".pre-commit-hooks.yaml", "worker/page/markup.ts"]));
  return files.flatMap((file) =>
    (readFileSync(join(ROOT, file), "utf8").match(pattern) ?? []).map((found) => `${file}: ${found}`),
  );
}

test.each([
  "npx excaledge a",
  "npx -y excaledge@latest",
  "npx --package=excaledge a",
  "npm exec -- excaledge",
  "npm install -D excaledge",
  "pnpm dlx excaledge",
  '"command": "npx",\n "args": ["-y", "excaledge"]',
])("the search finds %s", (command) => {
  expect(command.match(BY_NAME)).toHaveLength(1);
});

test("no example asks a registry for the package", () => {
  expect(findAll(BY_NAME)).toEqual([]);
});

test("every install from git has the flag that npm 12 needs", () => {
  expect(findAll(GIT_INSTALL)).toEqual([]);
});
