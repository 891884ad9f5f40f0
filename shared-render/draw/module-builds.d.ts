// Node would load these packages' CommonJS builds, of which one hides its exports and the other is slow ES5.
declare module "@excalidraw/laser-pointer/dist/esm.js" {
  export { LaserPointer } from "@excalidraw/laser-pointer";
}

declare module "roughjs/bundled/rough.esm.js" {
  export { default } from "roughjs";
}
