import { once } from "node:events";
import { chmodSync, closeSync, linkSync, lstatSync, openSync, statSync, symlinkSync } from "node:fs";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { OPTION_SPECS } from "../../../shared-render/index.ts";
import { renderScene } from "../../support/render.ts";
import { FLOW, workspace } from "./support.ts";

const expected = async (options) => Buffer.from((await renderScene(FLOW, options)).body);

describe("where the picture goes", () => {
  test.each([
    ["", "flow.png", "png"],
    [" --format svg", "flow.svg", "svg"],
    [" -o out.SVG", "out.SVG", "svg"],
    [" --output=new/folder/out.pdf", "new/folder/out.pdf", "pdf"],
    [" -o out", "out", "png"],
    [" -o out.v2 --format svg", "out.v2", "svg"],
    [" -o images/", "images/flow.png", "png"],
  ])("flow.excalidraw%s writes %s", async (flags, path, format) => {
    const space = workspace();
    const { status, stdout, stderr } = await space.run(`flow.excalidraw${flags}`);
    expect({ status, stdout: stdout.length, stderr }).toEqual({
      status: 0,
      stdout: 0,
      stderr: `Wrote ${path} (460 x 190)\n`,
    });
    expect(space.read(path)).toEqual(await expected({ format }));
    expect(space.list()).toEqual(["flow.excalidraw", path].sort());
  });

  test.each([
    ["docs/a.b.excalidraw", "docs/a.b.png"],
    ["a.excalidraw.json", "a.png"],
    ["scene", "scene.png"],
  ])("%s becomes %s", async (input, output) => {
    const space = workspace({ [input]: FLOW });
    expect((await space.run([input, "-q"])).stderr).toBe("");
    expect(space.list()).toContain(output);
  });

  test("the extension wins over --format, with a warning", async () => {
    const space = workspace();
    expect((await space.run("flow.excalidraw -o a.svg --format png")).stderr).toMatch(
      /^warning: a.svg: .*--format png/,
    );
    expect(space.read("a.svg")).toEqual(await expected({ format: "svg" }));
  });

  test("a replaced file keeps its mode, and a link stays a link", async () => {
    const space = workspace({ "flow.excalidraw": FLOW, "real.svg": "old" });
    chmodSync(space.path("real.svg"), 0o640);
    symlinkSync("real.svg", space.path("link.svg"));
    const { ino } = statSync(space.path("real.svg"));
    await space.run("flow.excalidraw -o link.svg");
    expect(lstatSync(space.path("link.svg")).isSymbolicLink()).toBe(true);
    expect(space.read("real.svg")).toEqual(await expected({ format: "svg" }));
    expect(statSync(space.path("real.svg")).mode & 0o777).toBe(0o640);
    expect(statSync(space.path("real.svg")).ino, "renamed into place, not rewritten").not.toBe(ino);
  });

  test("a failure leaves the old output alone", async () => {
    const space = workspace({ "bad.excalidraw": "{", "bad.png": "old" });
    expect((await space.run("bad.excalidraw")).status).toBe(1);
    expect(String(space.read("bad.png"))).toBe("old");
    expect(space.list()).toHaveLength(2);
  });

  test.each(["a.svg --format svg", "a.svg -o ./a.svg", "a.svg -o soft.svg", "a.svg -o hard.svg"])(
    "%s does not overwrite its input",
    async (line) => {
      const source = await expected({ format: "svg", embed: true });
      const space = workspace({ "a.svg": source });
      symlinkSync("a.svg", space.path("soft.svg"));
      linkSync(space.path("a.svg"), space.path("hard.svg"));
      expect(await space.run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining("never overwritten") });
      expect(space.read("a.svg")).toEqual(source);
    },
  );

  test("nor a file that came in as standard input", async () => {
    const space = workspace({ "a.svg": FLOW });
    const input = openSync(space.path("a.svg"), "r");
    const [status] = await once(space.start(["-", "-o", "a.svg"], { stdio: [input, "ignore", "ignore"] }), "close");
    closeSync(input);
    expect([status, String(space.read("a.svg"))]).toEqual([1, FLOW]);
  });
});

describe("pipes", () => {
  const large = JSON.stringify(Array.from({ length: 3000 }, (_, x) => ({ type: "ellipse", x, width: 50, height: 50 })));

  test.each([
    ["- -o - --format svg", "svg"],
    ["- -o -", "png"],
    ["-", "png"],
  ])("%s writes only the picture", async (line, format) => {
    expect(await workspace({}).run(line, { input: FLOW, env: {} })).toEqual({
      status: 0,
      stdout: await expected({ format }),
      stderr: "",
    });
  });

  test("warnings go to standard error, also with --quiet", async () => {
    const { stdout, stderr } = await workspace({}).run("- -q --format svg", { input: "[]" });
    expect(stderr).toBe("warning: stdin: The drawing is empty.\n");
    expect(String(stdout)).toMatch(/^<(\?xml|svg)/);
  });

  test("a picture larger than the pipe arrives whole", async () => {
    const child = workspace({ large }).start(["large", "-o", "-", "--format", "svg"]);
    const { body } = await renderScene(large, { format: "svg" });
    expect(body.length).toBeGreaterThan(1_000_000);
    expect((await buffer(child.stdout)).equals(body)).toBe(true);
  });

  test("a closed pipe is quiet", async () => {
    const child = workspace({ large }).start(["large", "-o", "-", "--format", "svg"]);
    child.stdout.once("data", () => child.stdout.destroy());
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  });
});

describe("options", () => {
  test.each([
    ["-s 2 -d -b #f0f0f0 -f System", { scale: 2, dark: true, background: "#f0f0f0", frame: "System" }],
    ["-ds0.5 --transparent", { scale: 0.5, dark: true, transparent: true }],
    [
      "--width=200 --padding 0 --theme auto --text outlines --embed",
      { width: 200, padding: 0, theme: "auto", text: "outlines", embed: true },
    ],
    ["--dark=false", {}],
  ])("%s", async (flags, options) => {
    const { stdout } = await workspace().run(`${flags} flow.excalidraw -o - --format svg`);
    expect(String(stdout)).toBe(String(await expected({ ...options, format: "svg" })));
  });

  test("--help lists every render option, and examples", async () => {
    const { stdout, status } = await workspace({}).run("--help");
    expect(status).toBe(0);
    for (const name of Object.keys(OPTION_SPECS)) expect(String(stdout)).toContain(`--${name} `);
    expect(String(stdout)).toContain("Examples:");
  });

  test("after --, a command's name is a file's", async () => {
    const space = workspace({ diff: FLOW });
    await space.run("--format svg -- diff");
    expect(space.list()).toEqual(["diff", "diff.svg"]);
  });
});

describe("errors are one line", () => {
  test.each([
    ["missing.excalidraw", 1, "missing.excalidraw: No such file or directory."],
    [".", 1, "use excaledge -r"],
    ["-", 1, "stdin: The input is empty."],
    ["flow.excalidraw -f Nope", 1, 'Its frames are "System"'],
    ["flow.excalidraw -o flow.excalidraw/a.svg", 1, "Cannot write flow.excalidraw/a.svg: Not a directory."],
    ["flow.excalidraw --limit elements=2", 1, '"elements" limit'],
    ["flow.excalidraw --limit inputBytes=10", 1, '"inputBytes" limit'],
    ["flow.excalidraw --limit speed=2", 2, 'no limit "speed"'],
    ["flow.excalidraw --limit elements=many", 2, 'not "many"'],
    ["flow.excalidraw -s big", 2, '"scale" takes a number'],
    ["flow.excalidraw --padding -5", 2, '"padding" takes a number'],
    ["flow.excalidraw --transparant", 2, "Did you mean --transparent?"],
    ["flow.excalidraw -o", 2, "-o needs a value"],
    ["flow.excalidraw -o --dark", 2, "-o needs a value"],
    ["flow.excalidraw -o a.jpg", 2, 'Cannot write a ".jpg" file'],
    ["flow.excalidraw -o a.png --format gif", 2, '"format" takes'],
    ["flow.excalidraw --no-tags", 2, "an option of diff"],
    ["--dark", 2, "Give drawings"],
  ])("%s", async (line, status, message) => {
    const space = workspace();
    const result = await space.run(line);
    expect(result.stderr).toMatch(/^error: [^\n]+\n$/);
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(message), stdout: Buffer.alloc(0) });
    expect(space.list()).toEqual(["flow.excalidraw"]);
  });

  test("a file's name cannot steer the terminal", async () => {
    const name = "a\x1b[2J\n\u009b\u202e.excalidraw";
    const { stderr } = await workspace({ [name]: FLOW }).run([name, "--format", "svg"]);
    expect(stderr).toBe("Wrote a\\u001b[2J\\u000a\\u009b\\u202e.svg (460 x 190)\n");
  });
});
