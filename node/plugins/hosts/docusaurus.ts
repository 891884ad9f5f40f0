/**
 * Docusaurus keeps compiled pages in its bundler's cache, and cannot know that a drawing changed. So a page holds no
 * picture itself: it asks a loader for its images, and the loader tells the bundler what they depend on.
 */
import { fileURLToPath } from "node:url";
import type { Nodes, PhrasingContent } from "mdast";
import type { DrawingImage } from "../core/images.ts";
import { parseLink } from "../core/link.ts";
import { describeProblem } from "../core/report.ts";

/** As built. */
const LOADER = fileURLToPath(new URL("webpack-loader.cjs", import.meta.url));

/** What the loader is asked for. */
export interface LoaderQuery {
  image: DrawingImage;
  /** Which of its pictures. */
  index: number;
  /** What the author wrote. */
  given: { alt?: string; title?: string };
}

/** `<img {...require("loader?query")} />`. The loader is its own input, since a drawing's name may hold `!` or `#`. */
export function loadedImage(query: LoaderQuery): PhrasingContent {
  const request = `!!${LOADER}?${Buffer.from(JSON.stringify(query)).toString("base64url")}!${LOADER}`;
  const call = {
    type: "CallExpression",
    callee: { type: "Identifier", name: "require" },
    arguments: [{ type: "Literal", value: request }],
    optional: false,
  };
  const expression = { type: "ObjectExpression", properties: [{ type: "SpreadElement", argument: call }] };
  const estree = { type: "Program", sourceType: "module", body: [{ type: "ExpressionStatement", expression }] };
  const spread = {
    type: "mdxJsxExpressionAttribute",
    value: `...require(${JSON.stringify(request)})`,
    data: { estree },
  };
  return { type: "mdxJsxTextElement", name: "img", attributes: [spread], children: [] } as unknown as PhrasingContent;
}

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
