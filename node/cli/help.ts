import { type CommandName, FLAGS } from "./flags.ts";

const PAGES: Record<CommandName, { head: string; examples: string }> = {
  convert: {
    head: `Renders Excalidraw drawings to SVG, PNG and PDF.

Usage:
  excaledge <file|-> [-o path|-] [options]    Convert one drawing; the extension of -o picks the format
  excaledge -r <folder> [-o folder]           Convert every drawing under a folder
  excaledge diff <old|-> <new|->              Draw what changed
  excaledge info <file|-> [--json]            List what a drawing holds
  excaledge sign <url>                        Sign a URL of your Worker

Each command has its own --help.`,
    examples: `  excaledge flow.excalidraw                         Writes flow.png
  excaledge flow.excalidraw -o flow.svg --dark
  excaledge deck.excalidraw -o deck.pdf --pages frames
  excaledge -r docs -o site/images --format svg
  cat flow.excalidraw | excaledge - -o - --format svg > flow.svg`,
  },
  diff: {
    head: `Draws what changed between two versions of a drawing.

Usage:
  excaledge diff <old|-> <new|-> [-o path|-] [options]

The output may also be a file for the editor: -o changes.excalidraw, or --format excalidraw.`,
    examples: `  excaledge diff old.excalidraw new.excalidraw      Writes old_vs_new.png
  excaledge diff old.excalidraw new.excalidraw -o changes.svg --hide-unchanged
  git show main:flow.excalidraw | excaledge diff - flow.excalidraw -o changes.png`,
  },
  info: {
    head: `Lists a drawing's elements, size, fonts, frames and images.

Usage:
  excaledge info <file|-> [--json]`,
    examples: `  excaledge info flow.excalidraw
  excaledge info deck.excalidraw --json | jq -r '.frames[].name'`,
  },
  sign: {
    head: `Signs a URL of your Worker, so that it may show a file of a private repository.

Usage:
  excaledge sign <url> [--expires when]

The key is read from the environment variable URL_SIGNING_KEY, and must be the Worker's.`,
    examples: "  excaledge sign --expires 30d 'https://draw.example.com/gh/acme/app/flow.excalidraw.svg?theme=dark'",
  },
};

export function helpFor(command: CommandName): string {
  const rows = [...FLAGS]
    .filter(([, { commands }]) => commands.includes(command))
    .map(([name, { short, value, description }]) => [
      `${short ? `-${short},` : "   "} --${name}${value ? ` <${value}>` : ""}`,
      description,
    ]);
  const width = Math.max(...rows.map(([usage]) => usage.length));
  const options = rows.map(([usage, description]) => `  ${usage.padEnd(width)}  ${description}`).join("\n");
  return `${PAGES[command].head}\n\nOptions:\n${options}\n\nExamples:\n${PAGES[command].examples}\n`;
}
