// Programs other than browsers that people open SVGs in. Each gives a PNG on white, at one pixel to the SVG's.
import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { decodePng } from "../reference/mismatch.ts";

const TIMEOUT_MS = 120_000;
/** The only one that they see, so that results agree across machines. */
const SYSTEM_FONT = join(import.meta.dirname, "../../node_modules/@expo-google-fonts/arimo/400Regular");

/** Runs command lines among `files`, in a folder that is also their home, and gives the file `result`. */
export async function runAmong(files, commands, result) {
  const folder = await mkdtemp(join(tmpdir(), "excaledge-viewer-"));
  try {
    for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
    const fonts = join(folder, "fonts.conf");
    await writeFile(fonts, `<fontconfig><dir>${SYSTEM_FONT}</dir><cachedir>${folder}</cachedir></fontconfig>`);
    const env = { PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8", FONTCONFIG_FILE: fonts };
    for (const [command, ...args] of commands.map((line) => line.split(" ")))
      await promisify(execFile)(command, args, { cwd: folder, env, timeout: TIMEOUT_MS });
    return await readFile(join(folder, result));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Both print, so Poppler paints what they make. */
const fromPdf = ({ width, height }) =>
  `pdftocairo -png -r 96 -x 0 -y 0 -W ${width} -H ${height} -singlefile in.pdf out`;

const COMMANDS = {
  "rsvg-convert": () => ["rsvg-convert -b white -o out.png in.svg"],
  CairoSVG: () => ["cairosvg -b white -o out.png in.svg"],
  WeasyPrint: (size) => ["weasyprint page.html in.pdf", fromPdf(size)],
  Inkscape: () => ["inkscape -b white -y 1 -o out.png in.svg"],
  LibreOffice: (size) => ["soffice --headless --convert-to pdf in.svg", fromPdf(size)],
};

export const VIEWERS = Object.keys(COMMANDS);

export async function view(viewer, { body, width, height }) {
  const style = `@page{size:${width}px ${height}px;margin:0}body{margin:0}img{display:block}`;
  const files = { "in.svg": body, "page.html": `<style>${style}</style><img src="in.svg">` };
  return decodePng(await runAmong(files, COMMANDS[viewer]({ width, height }), "out.png"));
}
