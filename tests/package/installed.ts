// What must hold in a folder that has installed the package.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { ROOT, run } from "./machine.ts";

export const COMMAND = "node_modules/.bin/excaledge";
const MAX_INSTALL_BYTES = 40_000_000;
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

export function checkContents(folder) {
  const modules = join(folder, "node_modules");
  // Rough.js has dependencies of its own that we also bundle.
  const { dependencies } = JSON.parse(readFileSync(join(modules, "roughjs/package.json"), "utf8"));
  assert.deepEqual(
    Object.keys(manifest.devDependencies).filter((name) => !(name in dependencies) && existsSync(join(modules, name))),
    [],
    "development dependencies",
  );
  assert.deepEqual(
    readdirSync(modules, { recursive: true }).filter((path) => /\.node$|binding\.gyp$/.test(path)),
    [],
    "native modules",
  );
  const own = join(modules, "excaledge");
  assert.deepEqual(
    readdirSync(own)
      .filter((name) => name !== "README.md")
      .sort(),
    ["LICENSE", "SKILL.md", "dist", "fonts", "package.json"],
  );
  assert.match(readFileSync(join(own, "dist/THIRD-PARTY-LICENSES.txt"), "utf8"), /^roughjs .*\(MIT\)$/m);
}

/** npm warns of a tarball that has any of these scripts, even one that it would not run. */
export function checkFootprint(folder) {
  const bytes = 1024 * Number.parseInt(String(run(folder, "du", ["-sk", "node_modules"])), 10);
  console.log(`The install takes ${bytes} bytes.`);
  assert.ok(bytes <= MAX_INSTALL_BYTES, `The install must stay within ${MAX_INSTALL_BYTES} bytes.`);
  const { scripts } = JSON.parse(readFileSync(join(folder, "node_modules/excaledge/package.json"), "utf8"));
  assert.deepEqual(
    Object.keys(scripts).filter((name) => /^(?:prepare|(?:pre|post)?install)$/.test(name)),
    [],
  );
}

export function checkFontLicenses(folder) {
  assert.notDeepEqual(readdirSync(join(folder, "node_modules/excaledge/fonts/licenses")), []);
}

export function checkCommand(folder) {
  const read = (name) => readFileSync(join(folder, name));
  assert.equal(String(run(folder, COMMAND, ["--version"])), `${manifest.version}\n`);
  run(folder, COMMAND, ["flow.excalidraw"]);
  for (const name of ["flow.svg", "flow.pdf"]) run(folder, COMMAND, ["flow.excalidraw", "-o", name]);
  const { width, height, data } = PNG.sync.read(read("flow.png"));
  assert.deepEqual([width, height, data.includes(Buffer.from([0xa5, 0xd8, 0xff, 0xff]))], [460, 190, true]);
  assert.match(String(read("flow.svg")), /@font-face.*>Client</s);
  assert.match(read("flow.pdf").toString("latin1"), /^%PDF-.*FontFile2.*%%EOF\s*$/s);

  const pipe = `cat flow.excalidraw | ${COMMAND} - -o - --embed | ${COMMAND} - -o - --format svg | cat`;
  assert.equal(String(run(folder, "sh", ["-c", pipe])), String(read("flow.svg")));
  const changes = run(folder, COMMAND, ["diff", "/dev/null", "flow.excalidraw", "-o", "-", "--format", "svg"]);
  assert.match(String(changes), />added</);
}

/** The codecs are loaded only when a drawing needs them, so each is made to run. */
export function checkImages(folder) {
  const fixtures = join(ROOT, "tests/shared-render/codecs/fixtures");
  const samples = [".png", ".jpg", ".gif", ".webp", ".bmp"].map((extension) =>
    readFileSync(
      join(
        fixtures,
        readdirSync(fixtures)
          .sort()
          .find((name) => name.endsWith(extension)),
      ),
    ),
  );
  samples.push(Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><text y="8">a</text></svg>'));
  const scene = JSON.stringify({
    elements: samples.map((_, id) => ({ type: "image", fileId: id, x: 30 * id, width: 20, height: 20 })),
    files: samples.map((bytes, id) => ({ id: `${id}`, dataURL: `data:image/png;base64,${bytes.toString("base64")}` })),
  });
  const script = `printf %s "$SCENE" | ${COMMAND} - --dark -q -o images.png 2>&1`;
  assert.equal(String(run(folder, "sh", ["-c", script], { SCENE: scene })), "");
}

export function checkLibrary(folder) {
  const tsc = (...args) =>
    run(folder, process.execPath, [
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--target",
      "es2022",
      ...args,
    ]);
  tsc("--module", "preserve", "--moduleResolution", "bundler", "--noEmit", "library.mts", "worker.mts");
  tsc("--module", "nodenext", "--outDir", "built", "library.mts", "worker.mts");
  assert.deepEqual(JSON.parse(String(run(folder, "node", ["built/library.mjs"]))), {
    starts: ["svg", "PNG", "PDF"],
    warnings: [],
    fonts: ["Excalifont"],
    added: 1,
    refusal: "bad-option",
  });
}
