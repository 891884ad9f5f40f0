/** Reads the export settings that the Obsidian plugin takes from a file's front matter. */
import { quote } from "../errors.ts";
import { OPTION_SPECS, parseOption } from "../options.ts";
import type { ExportSettings } from "./document.ts";

const FRONT_MATTER = /^---[ \t]*\n(?:([\s\S]*?)\n)??---[ \t]*(?:\n|$)/;
const SETTING = /^["']?excalidraw-([\w-]+)["']?[ \t]*:[ \t]+["']?([^\s"'#]+)/gm;
const YAML_NULL = /^(?:null|~)$/i;

/** `text` has only line feeds between its lines. */
export function splitFrontMatter(text: string): [frontMatter: string, body: string] {
  const [whole = "", frontMatter = ""] = FRONT_MATTER.exec(text) ?? [];
  return [frontMatter, text.slice(whole.length)];
}

/** Whether the Obsidian plugin has marked the file as one of its drawings. */
export function hasPluginFrontMatter(source: string): boolean {
  const [frontMatter] = splitFrontMatter(source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"));
  return /^excalidraw-plugin:/m.test(frontMatter);
}

export function readExportSettings(markdown: string, warnings: string[]): ExportSettings {
  const values = new Map(Array.from(splitFrontMatter(markdown)[0].matchAll(SETTING), ([, key, value]) => [key, value]));
  /** A setting takes the same values as the option that it is like. */
  const read = <Value>(key: string, like: keyof typeof OPTION_SPECS): Value | undefined => {
    const value = values.get(key);
    try {
      return value === undefined || YAML_NULL.test(value) ? undefined : (parseOption(like, value) as Value);
    } catch {
      warnings.push(`The setting "excalidraw-${key}" takes ${OPTION_SPECS[like].takes}; ${quote(value)} is ignored.`);
      return undefined;
    }
  };
  return {
    dark: read("export-dark", "dark"),
    transparent: read("export-transparent", "transparent"),
    padding: read("export-padding", "padding") ?? read("export-svgpadding", "padding"),
    pngScale: read("export-pngscale", "scale"),
    isMask: read("mask", "transparent"),
  };
}

/** Tells by the first byte that a file is JSON, an SVG or a PNG, without reading it. */
export function lacksFrontMatter(bytes: Uint8Array): boolean {
  return "{[<\x89".includes(String.fromCharCode(bytes[0]));
}
