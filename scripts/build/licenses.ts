import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENSE_FILE = /^(?:licen[cs]e|copying|notice)/i;
const RULE = "=".repeat(80);

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
  const { name, version, license, author } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder)
    .filter((file) => LICENSE_FILE.test(file))
    .map(read);
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} is bundled, but states no licence.`);
    texts.push(
      `By ${author?.name ?? author ?? "its authors"}. The package holds no licence file; its package.json states ${license}.`,
    );
  }
  return `${RULE}\n${name} ${version} (${license})\n${RULE}\n\n${texts.join("\n\n")}\n`;
}

/** The licences of the packages that these source files belong to. */
export function licensesOf(sources: readonly string[]): string {
  const folders = new Set(sources.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const preface =
    "The files in this folder hold code of the packages below. The fonts' licences are in fonts/licenses.\n";
  return [preface, ...[...folders].sort().map(noticeOf)].join("\n");
}
