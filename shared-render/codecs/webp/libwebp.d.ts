/** The package's own types name a global namespace that it does not ship. */
declare namespace EmscriptenWasm {
  type Module = object;
  type ModuleFactory<Instance> = (options: {
    printErr(message: string): void;
    locateFile(file: string): string;
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ): WebAssembly.Exports;
  }) => Promise<Instance>;
}
