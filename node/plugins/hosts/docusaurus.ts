import type { Nodes } from "mdast";
import { parseLink } from "../core/link.ts";
import { describeProblem } from "../core/report.ts";

/** Docusaurus's own plugin makes an image `<img src={require("!loader!./file").default} />`. */
const REQUIRED_FILE = /^require\(".*!([^!]+)"\)\.default/;

/** A drawing that Docusaurus got to first would be published as it is, and show as a broken image. */
export function refuseTakenDrawing(node: Nodes, page: string | undefined): void {
  const { name, attributes = [] } = node as { name?: string; attributes?: { value?: { value?: string } }[] };
  const urls = name === "img" ? attributes.map(({ value }) => REQUIRED_FILE.exec(value?.value ?? "")?.[1]) : [];
  const url = urls.find((each) => each && parseLink(each));
  if (!url) return;
  const cause = "Docusaurus took it for a picture. List excaledge under beforeDefaultRemarkPlugins, not remarkPlugins.";
  throw new Error(describeProblem({ page, line: undefined, source: undefined, url }, cause));
}
