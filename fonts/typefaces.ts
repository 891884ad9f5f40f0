import { SCRIPT_TYPEFACES } from "../shared-render/text/families.ts";

/** Where a typeface's files are, among the development dependencies. */
export interface TypefaceSource {
  /** The name that `shared-render/text/families.ts` knows it by. */
  name: string;
  folder: string;
  files: RegExp;
  /** Limits a fallback to the characters it is bundled for. */
  only?: RegExp;
  /** Drops the glyphs that `only` leaves out, where they would slow common drawings. */
  isCut?: boolean;
}

function fromExcalidraw(name: string, folder: string): TypefaceSource {
  return { name, folder: `@excalidraw/excalidraw/dist/prod/fonts/${folder}`, files: /\.woff2$/ };
}

function fromNoto(name: string): TypefaceSource {
  const [, , script] = name.split(" ");
  return {
    name,
    folder: `@fontsource/${name.toLowerCase().replaceAll(" ", "-")}/files`,
    files: new RegExp(`(-${script.toLowerCase()}){2}-400-normal\\.woff2$`),
    only: new RegExp(`\\p{Script_Extensions=${script}}|[\u0e3f\u20aa\u20b9]`, "u"),
  };
}

/** The design and the widths of Liberation Sans, whose copy in Excalidraw's package is under the GPL. */
function fromArimo(name: string, style: string): TypefaceSource {
  return {
    name,
    folder: `@expo-google-fonts/arimo/${style}`,
    files: /\.ttf$/,
    only: /[ -\u017f\u0192\u01a0-\u01b0\u01fa-\u021b\u02c6-\u02dd\u0384-\u03ce\u0400-\u045f\u0490\u0491\u1e80-\u1e85\u1ea0-\u1ef9\u2000-\u26ff\ufb01\ufb02]/,
    isCut: true,
  };
}

export const TYPEFACES: TypefaceSource[] = [
  fromExcalidraw("Virgil", "Virgil"),
  fromExcalidraw("Cascadia", "Cascadia"),
  fromExcalidraw("Excalifont", "Excalifont"),
  fromExcalidraw("Nunito", "Nunito"),
  fromExcalidraw("Lilita One", "Lilita"),
  fromExcalidraw("Comic Shanns", "ComicShanns"),
  { ...fromExcalidraw("Assistant", "Assistant"), files: /-Regular\.woff2$/ },
  fromArimo("Arimo", "400Regular"),
  // Only for text inside SVG images.
  fromArimo("Arimo Bold", "700Bold"),
  fromExcalidraw("Xiaolai", "Xiaolai"),
  ...SCRIPT_TYPEFACES.map(fromNoto),
  { name: "DejaVu Sans", folder: "dejavu-fonts-ttf/ttf", files: /^DejaVuSans\.ttf$/ },
  { name: "DejaVu Sans Mono", folder: "dejavu-fonts-ttf/ttf", files: /^DejaVuSansMono\.ttf$/ },
  {
    name: "Noto Sans Symbols 2",
    folder: "@fontsource/noto-sans-symbols-2/files",
    files: /-symbols-400-normal\.woff2$/,
  },
  { name: "Noto Sans Math", folder: "@fontsource/noto-sans-math/files", files: /-400-normal\.woff2$/ },
  { name: "Twemoji", folder: "twemoji-colr-font", files: /^twemoji\.woff2$/ },
];
