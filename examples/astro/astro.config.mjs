import { unified } from "@astrojs/markdown-remark";
import { defineConfig } from "astro/config";
import remarkExcaledge from "excaledge/remark";
import viteExcaledge from "excaledge/vite";

const output = { dir: "public/excaledge", url: "/docs/excaledge" };

export default defineConfig({
  base: "/docs/",
  markdown: { processor: unified({ remarkPlugins: [[remarkExcaledge, { output }]] }) },
  // Only for `import url from "./flow.excalidraw"`.
  vite: { plugins: [viteExcaledge()] },
});
