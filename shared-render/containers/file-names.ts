/** A picture is an export, which may or may not carry its scene. */
type DrawingKind = "scene" | "library" | "picture";

/** What a file's name says that it holds. A name only picks files out: reading goes by content. */
export function drawingKindOf(path: string): DrawingKind | undefined {
  if (/\.excalidraw(?:\.json|\.md)?$/i.test(path)) return "scene";
  if (/\.excalidraw\.(?:png|svg)$/i.test(path)) return "picture";
  return /\.excalidrawlib$/i.test(path) ? "library" : undefined;
}
