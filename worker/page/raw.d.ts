/** A file's text. Vite goes by the suffix and esbuild by `with { type: "text" }`, so an import carries both. */
declare module "*?raw" {
  const text: string;
  export default text;
}
