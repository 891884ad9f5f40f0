import excaledge from "excaledge/remark";

const docs = {
  routeBasePath: "/",
  beforeDefaultRemarkPlugins: [excaledge],
  // A drawing is no page. The other two patterns are among the defaults that this list replaces.
  exclude: ["**/*.excalidraw.md", "**/_*", "**/_*/**"],
};

export default {
  title: "Drawings in Docusaurus",
  url: "https://example.com",
  baseUrl: "/docs/",
  presets: [["classic", { docs, blog: false, pages: false }]],
  themeConfig: { navbar: { title: "Drawings" }, colorMode: { respectPrefersColorScheme: true } },
};
