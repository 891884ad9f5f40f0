import excaledge from "excaledge/markdown-it";

export default function (config) {
  config.amendLibrary("md", (md) => md.use(excaledge));
  // A drawing is no page.
  config.ignores.add("**/*.excalidraw.md");
  config.addGlobalData("layout", "page.njk");
  return { dir: { input: "vault" }, pathPrefix: "/docs/" };
}
