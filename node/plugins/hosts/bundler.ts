/**
 * webpack and Turbopack keep compiled pages in a cache, and cannot know that a drawing changed. So a page holds no
 * picture itself: it imports its images from a loader, and the loader tells the bundler what they depend on.
 */
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { dirname, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { PhrasingContent, RootContent } from "mdast";
import type { DrawingImage } from "../core/find.ts";
import { describeProblem } from "../core/report.ts";

export type Bundler = "docusaurus" | "webpack" | "turbopack";

/** What the loader is asked for. */
export interface LoaderQuery {
  /** Absent in a page that an earlier release compiled, which was for Docusaurus. */
  bundler?: Bundler;
  image: DrawingImage;
  /** Which of its pictures. */
  index: number;
  /** What the author wrote. */
  given: { alt?: string; title?: string };
  /** Asks for the content of the file with this name, in place of the image's attributes. */
  asset?: string;
}

/** As built. It is also its own input, since a drawing's name may hold `!` or `#`. */
export const LOADER = fileURLToPath(new URL("webpack-loader.cjs", import.meta.url));
const NEEDS_NEWER_NEXT =
  "Turbopack before Next.js 16.2 cannot be told that a page depends on a drawing, and would publish old pictures. " +
  "Upgrade Next.js, or build with webpack: --webpack in Next.js 16, and no --turbopack before.";

/**
 * To be called while the plugin is attached. MDX's loader tells plugins nothing of itself, and the environment cannot
 * tell it from a server that compiles MDX at run time, where a page can import nothing.
 */
export function callingBundler(): Bundler | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 20;
  const { stack = "" } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  const isTurbopackLoader = process.env.TURBOPACK && /webpack-loaders|turbopack-node/.test(process.argv[1] ?? "");
  if (isTurbopackLoader && stack.includes("mdx")) return "turbopack";
  return /@mdx-js[\\/]loader[\\/]/.test(stack) ? "webpack" : undefined;
}

function hasLoaderImports(page: string): boolean {
  const [major, minor] = createRequire(page)("next/package.json").version.split(".").map(Number);
  return major > 16 || (major === 16 && minor >= 2);
}

export interface LoaderImport {
  source: string;
  attributes: Record<string, string>;
}

/** How the file `importer` asks the loader. */
export function loaderImport(query: LoaderQuery, importer: string): LoaderImport {
  const encoded = Buffer.from(JSON.stringify(query)).toString("base64url");
  if (query.bundler !== "turbopack") return { source: `!!${LOADER}?${encoded}!${LOADER}`, attributes: {} };
  // Turbopack takes no absolute path, and tells modules apart only by their path and query.
  const path = relative(dirname(importer), LOADER).replaceAll(sep, "/");
  return {
    source: `./${path}?${createHash("sha256").update(encoded).digest("hex").slice(0, 16)}`,
    attributes: {
      turbopackLoader: "excaledge/webpack-loader",
      turbopackLoaderOptions: JSON.stringify({ encoded }),
      ...(query.asset ? { turbopackAs: query.asset, turbopackModuleType: "asset" } : { turbopackAs: "*.js" }),
    },
  };
}

export function importCode(name: string, { source, attributes }: LoaderImport): string {
  const suffix = Object.keys(attributes).length > 0 ? ` with ${JSON.stringify(attributes)}` : "";
  return `import ${name} from ${JSON.stringify(source)}${suffix};`;
}

const identifier = (name: string): object => ({ type: "Identifier", name });
const literal = (value: string): object => ({ type: "Literal", value });
const program = (statement: object): object => ({
  estree: { type: "Program", sourceType: "module", body: [statement] },
});

function importNode(name: string, request: LoaderImport): RootContent {
  const data = program({
    type: "ImportDeclaration",
    specifiers: [{ type: "ImportDefaultSpecifier", local: identifier(name) }],
    source: literal(request.source),
    attributes: Object.entries(request.attributes).map(([key, value]) => ({
      type: "ImportAttribute",
      key: identifier(key),
      value: literal(value),
    })),
  });
  return { type: "mdxjsEsm", value: importCode(name, request), data } as unknown as RootContent;
}

/** `<tag {...name.property}>`, or `<tag {...name}>`. */
function element(tag: string, [name, property]: string[], children: PhrasingContent[]): PhrasingContent {
  const argument = property
    ? { type: "MemberExpression", object: identifier(name), property: identifier(property), computed: false }
    : identifier(name);
  const expression = { type: "ObjectExpression", properties: [{ type: "SpreadElement", argument }] };
  const spread = {
    type: "mdxJsxExpressionAttribute",
    value: `...${name}${property ? `.${property}` : ""}`,
    data: program({ type: "ExpressionStatement", expression }),
  };
  return { type: "mdxJsxTextElement", name: tag, attributes: [spread], children } as unknown as PhrasingContent;
}

/** The images of one page, and the imports that they need. */
export class LoadedImages {
  readonly imports: RootContent[] = [];
  readonly #bundler: Bundler;

  constructor(bundler: Bundler) {
    this.#bundler = bundler;
  }

  /** Only the loader knows whether a picture is wide, so it also names the tag around it. */
  add(image: DrawingImage, given: LoaderQuery["given"]): PhrasingContent[] {
    const page = image.mention.page ?? LOADER;
    if (this.#bundler === "turbopack" && !hasLoaderImports(page)) {
      throw new Error(describeProblem(image.mention, NEEDS_NEWER_NEXT));
    }
    return image.request.variants.map((_, index) => {
      const name = `_excaledge${this.imports.length}`;
      this.imports.push(importNode(name, loaderImport({ bundler: this.#bundler, image, index, given }, page)));
      return element(`${name}.tag`, [name, "wrapper"], [element("img", [name], [])]);
    });
  }
}
