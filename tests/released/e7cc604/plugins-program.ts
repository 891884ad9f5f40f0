// A site's configuration, written against the released plugins. It must go on compiling, and giving pictures.
import markdownItPlugin, { type Options as MarkdownItOptions } from "excaledge/markdown-it";
import remarkPlugin, { type Options as RemarkOptions } from "excaledge/remark";
import vitePlugin, { type Options as ViteOptions } from "excaledge/vite";
import type loader from "excaledge/webpack-loader";
import MarkdownIt from "markdown-it";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { build } from "vite";

export type Loader = typeof loader extends (this: never) => string ? true : never;
export const isLoader: Loader = true;

/** Gives what each plugin makes of `flow.excalidraw` in `root`, where `main.js` imports it. */
export async function buildSite(root: string): Promise<string[]> {
  const common: ViteOptions = { cacheDir: `${root}/.cache`, format: "svg", padding: 5, transparent: true };
  const output = { dir: `${root}/public`, url: "/pictures" };
  const options: RemarkOptions & MarkdownItOptions = { ...common, root, output, darkSelector: ".night" };
  const [value, path] = ["![Flow](/flow.excalidraw)", `${root}/page.md`];
  const processor = unified().use(remarkParse).use(remarkPlugin, options);
  const bundle = await build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [vitePlugin(common)],
    build: { write: false, assetsInlineLimit: 0, rolldownOptions: { input: `${root}/main.js` } },
  });
  return [
    JSON.stringify(await processor.run(processor.parse(value), { value, path })),
    new MarkdownIt().use(markdownItPlugin, options).render(value, { path }),
    "output" in bundle ? bundle.output[0].code : "",
  ];
}
