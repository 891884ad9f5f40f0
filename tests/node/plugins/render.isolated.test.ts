import { execFileSync } from "node:child_process";
import { expect, test, vi } from "vitest";
import { box, siteWith } from "./support.ts";

const versions = vi.hoisted(() => ({ package: "1.0.0", fonts: "a" }));
vi.mock("../../../node/host.ts", async (original) => {
  const host = await original();
  const nodeHost = Object.create(host.nodeHost, {
    fontManifest: { get: () => ({ ...host.nodeHost.fontManifest, version: versions.fonts }) },
  });
  return { ...host, nodeHost, packageVersion: () => versions.package };
});

test("a new version of the package or of the renderer does not reuse a cached picture", async () => {
  const site = siteWith({ "a.excalidraw": box() });
  const fileAfter = async (change) => {
    Object.assign(versions, change);
    vi.resetModules();
    const { renderFile } = await import("../../../node/plugins/core/render-file.ts");
    const reply = await renderFile({ drawing: site.path("a.excalidraw"), variants: [{}], cacheDir: site.cacheDir });
    return reply.pictures[0].file;
  };
  const files = [await fileAfter({}), await fileAfter({ package: "1.0.1" }), await fileAfter({ fonts: "b" })];
  expect(new Set(files).size).toBe(3);
  expect(await fileAfter({})).toBe(files[2]);
});

test("a thread that runs out of memory fails its drawing, and the next one is rendered", () => {
  const heavy = Array.from({ length: 30_000 }, (_, x) => ({ type: "ellipse", x, width: 500, height: 500 }));
  const site = siteWith({
    "heavy.excalidraw": JSON.stringify(heavy),
    "light.excalidraw": box(),
    "build.mjs": `import { renderDrawing } from "${new URL("../../../node/plugins/core/render.ts", import.meta.url)}";
      const render = (drawing) => renderDrawing({ drawing, variants: [{}], cacheDir: "cache" });
      console.log(JSON.stringify([render("heavy.excalidraw"), render("light.excalidraw")]));`,
  });
  // The time limit only ends a run that would otherwise block for minutes.
  const options = { cwd: site.root, timeout: 55_000 };
  const [dead, next] = JSON.parse(execFileSync(process.execPath, ["--max-old-space-size=64", "build.mjs"], options));
  expect(dead.failure).toMatch(/^The thread that renders it stopped: .*memory/);
  expect(next.pictures).toHaveLength(1);
});
