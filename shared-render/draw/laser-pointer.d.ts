// The package's main file hides its exports from Node's `import`, so its module build is imported by path.
declare module "@excalidraw/laser-pointer/dist/esm.js" {
  export { LaserPointer } from "@excalidraw/laser-pointer";
}
