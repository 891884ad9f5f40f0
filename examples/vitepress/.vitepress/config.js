import markdownExcaledge from "excaledge/markdown-it";
import viteExcaledge from "excaledge/vite";
import { defineConfig } from "vitepress";

export default defineConfig({
  title: "Drawings in VitePress",
  base: "/docs/",
  rewrites: { "guides/flow.md": "guide.md" },
  themeConfig: {
    search: { provider: "local" },
    nav: [
      { text: "Guide", link: "/guide" },
      { text: "Import", link: "/imported" },
    ],
  },
  markdown: { config: (md) => md.use(markdownExcaledge) },
  // Only for `import url from "./flow.excalidraw"`.
  vite: { plugins: [viteExcaledge()] },
});
