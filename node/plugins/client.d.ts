/** The types of the modules that `excaledge/vite` makes. A pattern can hold only one `*`, hence the marker. */
declare module "*.excalidraw" {
  /** The picture's URL. */
  const url: string;
  export default url;
  /** In pixels. */
  export const width: number;
  /** In pixels. */
  export const height: number;
  /** A short description, for alt text. */
  export const description: string;
}

declare module "*.excalidraw.md" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}

declare module "*.excalidraw.json" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}

declare module "*.excalidrawlib" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}

declare module "*.excalidraw?dark" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}

declare module "*?excaledge" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}

declare module "*&excaledge" {
  export * from "*.excalidraw";
  export { default } from "*.excalidraw";
}
