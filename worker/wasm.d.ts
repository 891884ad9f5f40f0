/** Wrangler compiles an imported `.wasm` file at upload, since a Worker may not compile one at run time. */
declare module "*.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
