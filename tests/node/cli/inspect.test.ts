import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rectangle } from "../../support/elements.ts";
import { FLOW, workspace } from "./support.ts";

const OVERLAP = JSON.stringify([rectangle({ id: "a", label: "A" }), rectangle({ id: "b", x: 80, y: 20, label: "B" })]);
const FAINT = JSON.stringify([{ type: "text", id: "t", x: 0, y: 0, text: "faint\u001b[2J", opacity: 28 }]);
const files = { "flow.excalidraw": FLOW, "bad.json": OVERLAP, "faint.json": FAINT };

test("lint exits with 1 for an error, and for a warning only when strict", async () => {
  const { run } = workspace(files);
  const [bad, faint, strict, ignored] = await Promise.all(
    ["bad.json", "faint.json", "faint.json --strict", "bad.json --ignore shape-overlap"].map((rest) =>
      run(`lint ${rest}`),
    ),
  );
  expect([bad, faint, strict, ignored].map(({ status }) => status)).toEqual([1, 0, 1, 0]);
  expect(String(bad.stdout)).toMatch(/^bad\.json: 1\. error shape-overlap: The rectangle "b"/);
  expect(bad.stderr).toBe("1 error and 0 warnings in 1 drawing\n");
  expect((await run("lint bad.json --ignore nothing")).status).toBe(2);
});

test("lint --json lists every file, also one that cannot be read", async () => {
  const { stdout, status } = await workspace(files).run("lint - missing.json bad.json --json", { input: "[]" });
  expect(JSON.parse(stdout)).toEqual([
    { file: "stdin", findings: [] },
    { file: "missing.json", findings: [], error: "No such file or directory." },
    { file: "bad.json", findings: [expect.objectContaining({ rule: "shape-overlap", elements: ["b", "a"] })] },
  ]);
  expect(status).toBe(1);
});

test("lint -o draws the findings", async () => {
  const { run, read, list } = workspace(files);
  await run("lint bad.json faint.json -o marked --format svg");
  expect(list("marked")).toEqual(["bad.lint.svg", "faint.lint.svg"]);
  expect(String(read("marked/bad.lint.svg"))).toMatch(/stroke="#e03131".*shape-overlap/s);
  const { stdout, stderr } = await run("lint bad.json -o -");
  expect([String(stdout.subarray(1, 4)), stderr.includes("shape-overlap")]).toEqual(["PNG", true]);
});

test("lint judges the edge of the picture by --padding", async () => {
  const { run } = workspace({ "bold.json": JSON.stringify([rectangle({ strokeWidth: 40 })]) });
  expect(String((await run("lint bold.json")).stdout)).toContain("padding of 20 px");
  expect(String((await run("lint bold.json --padding 20")).stdout)).toBe("");
});

test("the examples of SKILL.md run, and lint finds nothing in them", async () => {
  const skill = readFileSync(new URL("../../../SKILL.md", import.meta.url), "utf8");
  const blocks = (language) =>
    [...skill.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, "gs"))].map(([, code]) => code);
  const [commands] = blocks("sh");
  const told = await Promise.all(
    blocks("json").map(async (drawing) => {
      const { run, list } = workspace({ "flow.json": drawing });
      let printed = "";
      for (const line of [...commands.split("\n"), "excaledge lint flow.json flow.excalidraw --strict"]) {
        const { status, stdout, stderr } = await run(line.replace("excaledge ", ""));
        expect([line, status, /warning:/.test(stderr)]).toEqual([line, 0, false]);
        printed += stdout;
      }
      expect(list()).toEqual(["flow.excalidraw", "flow.json", "flow.svg", "look.png"]);
      return printed;
    }),
  );
  expect(told).toEqual([
    expect.stringContaining("Paid? → Cart: no"),
    expect.stringContaining("Server → Browser: 200 OK"),
  ]);
}, 30_000);

test("describe prints a summary or JSON", async () => {
  const { run } = workspace(files);
  expect(String((await run("describe bad.json --short")).stdout)).toBe("A. B.\n");
  expect(JSON.parse((await run("describe bad.json --json")).stdout)).toMatchObject({
    nodes: [{ id: "a" }, { id: "b" }],
    edges: [],
  });
});

test("complete never overwrites its input", async () => {
  const { run, read } = workspace(files);
  expect(await run("complete flow.excalidraw")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is an input"),
  });
  expect(String(read("flow.excalidraw"))).toBe(FLOW);
});
