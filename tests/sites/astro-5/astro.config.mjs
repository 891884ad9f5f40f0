import { defineConfig } from "astro/config";
import remarkExcaledge from "excaledge/remark";
import viteExcaledge from "excaledge/vite";

export default defineConfig({
  base: "/docs/",
  markdown: { remarkPlugins: [remarkExcaledge] },
  // Only for `import url from "./flow.excalidraw"`.
  vite: { plugins: [viteExcaledge()] },
});
