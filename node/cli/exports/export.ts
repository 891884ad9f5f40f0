/** Makes the files of one drawing. Tasks and outcomes are plain data, so that a thread can do it. */
import {
  createRenderer,
  RenderError,
  type Renderer,
  type ResolvedOptions,
  type SceneDocument,
} from "../../../shared-render/index.ts";
import { nodeHost } from "../../host.ts";
import { causeOf } from "../failure.ts";
import type { InputSettings, Inputs } from "../inputs.ts";
import { framePart, withParts } from "../names.ts";

export interface Task {
  input: string;
  /** With `pair` or `frames`, the name that the files' own are made from. */
  output: string;
  /** The folder that the command line names, when `output` may lie deeper in it. */
  root?: string;
}

export interface Settings extends InputSettings {
  options: ResolvedOptions;
  pair: boolean;
  frames: boolean;
}

export interface ExportedFile {
  path: string;
  body: Uint8Array;
  width: number;
  height: number;
}

export type Outcome = { files: ExportedFile[]; warnings: string[] } | { failure: string; holdsNoScene?: boolean };

/** A part of a file's name, and the options that go with it. */
type Variant = [part: string, options: Partial<ResolvedOptions>];

const PLAIN: Variant[] = [["", {}]];
const THEMES: Variant[] = [
  // `images` is about the dark picture, and would give a warning for this one.
  ["light", { theme: "light", images: undefined }],
  ["dark", { theme: "dark" }],
];

async function frameVariants(renderer: Renderer, document: SceneDocument): Promise<Variant[]> {
  const { frames } = await renderer.info(document);
  return frames.length === 0
    ? PLAIN
    : frames.map(({ id, name }, index) => [framePart(index, frames.length, name), { frame: id }]);
}

export async function exportDrawing({ input, output }: Task, settings: Settings, inputs: Inputs): Promise<Outcome> {
  try {
    const renderer = createRenderer(nodeHost, settings.limits);
    const document = await inputs.open(input);
    const files: ExportedFile[] = [];
    const warnings = new Set<string>();
    for (const [inFrame, frame] of settings.frames ? await frameVariants(renderer, document) : PLAIN) {
      for (const [inTheme, theme] of settings.pair ? THEMES : PLAIN) {
        const result = await renderer.render(document, { ...settings.options, ...frame, ...theme });
        const { body, width, height } = result;
        files.push({ path: withParts(output, inFrame, inTheme), body, width, height });
        for (const warning of result.warnings) warnings.add(warning);
      }
    }
    return { files, warnings: [...warnings] };
  } catch (error) {
    return { failure: causeOf(error), holdsNoScene: error instanceof RenderError && error.code === "not-a-scene" };
  }
}
