import { describe, expect, test } from "vitest";
import { diff, info } from "../../../node/library.ts";
import { signatureOf } from "../../../worker/signing.ts";
import { EDITED_FLOW, FLOW, workspace } from "./support.ts";

describe("diff", () => {
  const FILES = { "v1/old.excalidraw": FLOW, "new.excalidraw": EDITED_FLOW };
  const BOTH = "diff v1/old.excalidraw new.excalidraw";

  test.each([
    ["", "old_vs_new.png", {}],
    [" -o d.svg --hide-unchanged -d -s 2", "d.svg", { format: "svg", hideUnchanged: true, dark: true, scale: 2 }],
    [" -o d.pdf --no-tags --transparent", "d.pdf", { format: "pdf", tags: false, transparent: true }],
    [" -o d.excalidraw", "d.excalidraw", { format: "excalidraw" }],
  ])("old new%s writes %s", async (flags, path, options) => {
    const space = workspace(FILES);
    expect((await space.run(BOTH + flags)).stderr).toBe(
      `Wrote ${path} (0 added, 0 removed, 1 modified, 3 unchanged)\n`,
    );
    expect(space.read(path)).toEqual(Buffer.from((await diff(FLOW, EDITED_FLOW, options)).body));
  });

  test("either side may be piped", async () => {
    const space = workspace(FILES);
    const left = await space.run("diff - new.excalidraw -o - --format svg", { input: FLOW });
    const right = await space.run("diff v1/old.excalidraw - -o - --format svg", { input: EDITED_FLOW });
    expect(String(left.stdout)).toContain("was “Server”");
    expect(right).toEqual(left);
  });

  test("/dev/null is an empty drawing", async () => {
    const { stderr } = await workspace(FILES).run("diff /dev/null new.excalidraw -o d.svg");
    expect(stderr).toBe("Wrote d.svg (4 added, 0 removed, 0 modified, 0 unchanged)\n");
  });

  test.each([
    ["diff - -", 2, "Only one side"],
    ["diff new.excalidraw", 2, "two drawings"],
    ["diff new.excalidraw gone", 1, "gone: No such file"],
    [`${BOTH} -o d.jpg`, 2, ".svg, .png, .pdf, .excalidraw, .gif"],
    [`${BOTH} -o d.gif --delay soon`, 2, "whole number"],
    [`${BOTH} -o new.excalidraw`, 1, "never overwritten"],
  ])("%s is refused", async (line, status, message) => {
    const space = workspace(FILES);
    expect(await space.run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(String(space.read("new.excalidraw"))).toBe(EDITED_FLOW);
  });
});

describe("info", () => {
  test("lists what a drawing holds", async () => {
    expect(String((await workspace().run("info flow.excalidraw")).stdout).split("\n")).toEqual([
      "Container  json",
      "Size       460 x 190",
      "Elements   6",
      "             2 rectangle",
      "             2 text",
      "             1 arrow",
      "             1 frame",
      "Fonts      Excalifont",
      "Frames     System (id system)",
      "Images     none",
      "",
    ]);
  });

  test("says when a file was saved dark", async () => {
    const input = JSON.stringify({ ...JSON.parse(FLOW), appState: { theme: "dark" } });
    expect(String((await workspace({}).run("info -", { input })).stdout)).toMatch(/^Theme +saved dark; --theme saved/m);
  });

  test("--json is the library's answer, with terminal controls escaped", async () => {
    const input = JSON.stringify([{ type: "frame", id: "\x1b[2J\u009b", name: "a\u202eb", width: 9, height: 9 }]);
    const space = workspace({});
    const [json, plain] = [await space.run("info - --json", { input }), await space.run("info -", { input })];
    expect(JSON.parse(String(json.stdout))).toEqual(await info(input));
    for (const { stdout } of [json, plain]) expect(String(stdout)).toMatch(/^[\n -~]+$/);
  });
});

describe("sign", () => {
  const URL_TO_SIGN = "https://draw.example.com/gh/acme/app/a.excalidraw.svg?theme=dark";
  const env = { URL_SIGNING_KEY: "test key" };

  test("adds the signature that the Worker expects, and an expiry", async () => {
    const url = new URL(String((await workspace({}).run(`sign ${URL_TO_SIGN} --expires 2999-01-01`, { env })).stdout));
    expect(url.searchParams.get("exp")).toBe(String(Date.UTC(2999, 0, 1) / 1000));
    expect(url.searchParams.get("sig")).toBe(await signatureOf(url, "test key"));
  });

  test("a duration counts from now", async () => {
    const earliest = Math.floor(Date.now() / 1000) + 2 * 86_400;
    const url = new URL(String((await workspace({}).run(`sign ${URL_TO_SIGN} --expires 2d`, { env })).stdout));
    expect(Number(url.searchParams.get("exp"))).toBeGreaterThanOrEqual(earliest);
    expect(Number(url.searchParams.get("exp"))).toBeLessThanOrEqual(Date.now() / 1000 + 2 * 86_400);
  });

  test.each([
    [`sign ${URL_TO_SIGN}`, {}, "URL_SIGNING_KEY"],
    ["sign /gh/acme/app/a.svg", env, "not a whole http or https URL"],
    [`sign ${URL_TO_SIGN} --expires soon`, env, "takes a duration"],
    [`sign ${URL_TO_SIGN} --expires 2001-01-01`, env, "not in the future"],
  ])("%s is refused", async (line, env, message) => {
    expect(await workspace({}).run(line, { env })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
