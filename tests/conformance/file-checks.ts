// Checks by independent tools that a file is sound. Each returns the result it was given, or throws.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { textOfPdf } from "../reference/viewers.ts";

export function checkSvg(result) {
  execFileSync("xmllint", ["--noout", "--huge", "-"], { input: result.body });
  const withoutLinks = Buffer.from(result.body)
    .toString()
    .replace(/<a href="[^"]*"|>[^<]*<\/(text|tspan)>/g, "");
  const outside = /(?:href="|url\()(?!#|data:)[^")]*/.exec(withoutLinks);
  if (outside) throw new Error(`the SVG refers to ${outside[0]}`);
  return result;
}

const withoutSpaces = (text) => text.normalize("NFKC").replace(/[\s\p{Cf}]/gu, "");

export function checkPdf(result) {
  const folder = mkdtempSync(join(tmpdir(), "excaledge-"));
  try {
    writeFileSync(join(folder, "picture.pdf"), result.body);
    execFileSync("qpdf", ["--check", join(folder, "picture.pdf")]);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return result;
}

/** Every line of the elements' text must be found, but for that of frames' children, which may be clipped away. */
export function checkPdfText(result, elements) {
  const found = withoutSpaces(textOfPdf(result));
  const missing = elements
    .filter(({ type, isDeleted, frameId }) => type === "text" && !isDeleted && !frameId)
    .flatMap(({ text }) => text.split("\n"))
    .find((line) => !found.includes(withoutSpaces(line)));
  if (missing !== undefined) throw new Error(`pdftotext does not find ${JSON.stringify(missing)}`);
  return result;
}
