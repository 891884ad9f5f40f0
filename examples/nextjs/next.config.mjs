import createMDX from "@next/mdx";

// Turbopack takes a plugin only by its name.
const withMDX = createMDX({ options: { remarkPlugins: ["excaledge/remark"] } });

export default withMDX({ output: "export", basePath: "/docs", pageExtensions: ["js", "mdx"] });
