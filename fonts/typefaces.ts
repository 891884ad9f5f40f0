/** Where a typeface's files are, among the development dependencies. */
export interface TypefaceSource {
  /** The name that `shared-render/text/families.ts` knows it by. */
  name: string;
  folder: string;
  files: RegExp;
  /** Limits a fallback to the characters it is bundled for. */
  only?: RegExp;
  /** Its licence lets no changed copy keep its name. */
  isKeptWhole?: boolean;
}

function fromExcalidraw(name: string, folder: string): TypefaceSource {
  return { name, folder: `@excalidraw/excalidraw/dist/prod/fonts/${folder}`, files: /\.woff2$/ };
}

function notoScript(script: string): TypefaceSource {
  const id = script.toLowerCase();
  return {
    name: `Noto Sans ${script}`,
    folder: `@fontsource/noto-sans-${id}/files`,
    files: new RegExp(`-${id}-${id}-400-normal\\.woff2$`),
    only: new RegExp(`\\p{Script_Extensions=${script}}|[\u0e3f\u20aa\u20b9]`, "u"),
  };
}

export const TYPEFACES: TypefaceSource[] = [
  fromExcalidraw("Virgil", "Virgil"),
  fromExcalidraw("Cascadia", "Cascadia"),
  fromExcalidraw("Excalifont", "Excalifont"),
  fromExcalidraw("Nunito", "Nunito"),
  fromExcalidraw("Lilita One", "Lilita"),
  fromExcalidraw("Comic Shanns", "ComicShanns"),
  { ...fromExcalidraw("Liberation Sans", "Liberation"), isKeptWhole: true },
  fromExcalidraw("Xiaolai", "Xiaolai"),
  ...["Arabic", "Hebrew", "Devanagari", "Thai"].map(notoScript),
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
