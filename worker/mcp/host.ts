import type { InspectResults, InspectWork } from "../render/inspect.ts";

export interface SaveOptions {
  frame?: string;
  theme?: "light" | "dark";
  scale?: number;
}

/** What the tools need from the service or from the command. A `Drawing` is whatever that host holds one as. */
export interface ToolHost<Drawing> {
  version: string;
  /** The argument that says where a drawing is. */
  locator: { name: "path" | "url"; description: string };
  open(bytes: Uint8Array): Promise<Drawing>;
  locate(pathOrUrl: string): Promise<Drawing>;
  perform(work: InspectWork, drawings: Drawing[]): Promise<InspectResults[InspectWork["kind"]]>;
  /** Writes a file in the format of its extension. Absent where there are no files. */
  save?(drawing: Drawing, path: string, options: SaveOptions): Promise<{ path: string; warnings: string[] }>;
  /** The message for a failure. */
  explain(error: unknown): string;
}
