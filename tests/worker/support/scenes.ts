import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";

export function sceneOf(elements, files = {}) {
  return JSON.stringify({ type: "excalidraw", version: 2, elements, appState: {}, files });
}

export function box(id, more = {}) {
  return { id, type: "rectangle", x: 0, y: 0, width: 200, height: 80, seed: 1, ...more };
}

/** A drawing that can be told from others by the word in its SVG. */
export function drawing(word) {
  return sceneOf([box("box"), { id: "word", type: "text", x: 10, y: 20, text: word, fontSize: 20, fontFamily: 5 }]);
}

/** The words in an SVG that was rendered with `text=font`. */
export function wordsIn(svg) {
  const texts = [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/gs)];
  return texts.map(([, text]) => text.replace(/<[^>]*>/g, "")).join(" ");
}

export async function wordsOf(response) {
  const text = new TextDecoder().decode(await (await response).arrayBuffer());
  return text.includes("<svg") ? wordsIn(text) : text;
}

export function imageElement(fileId, more = {}) {
  return { id: `image-${fileId}`, type: "image", x: 0, y: 0, width: 40, height: 40, fileId, ...more };
}

/** A square RGB PNG. `fill` writes its rows, each of which starts with a filter byte. */
export function png(side, fill) {
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const framed = Buffer.alloc(body.length + 8);
    framed.writeUInt32BE(data.length);
    body.copy(framed, 4);
    framed.writeUInt32BE(crc32(body), body.length + 4);
    return framed;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(side, 0);
  header.writeUInt32BE(side, 4);
  const rows = Buffer.alloc(side * (side * 3 + 1));
  fill(rows);
  for (let row = 0; row < side; row++) rows[row * (side * 3 + 1)] = 0;
  const signature = Buffer.from("89504e470d0a1a0a", "hex");
  const data = deflateSync(rows, { level: 1 });
  return Buffer.concat([signature, chunk("IHDR", header), chunk("IDAT", data), chunk("IEND", Buffer.alloc(0))]);
}

export function greyPng(shade) {
  return png(4, (rows) => rows.fill(shade));
}

/** Incompressible, so that its size is about three bytes a pixel. */
export function noisyPng(side, seed = 1) {
  let state = seed;
  return png(side, (rows) => {
    for (let index = 0; index < rows.length; index++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      rows[index] = state >>> 24;
    }
  });
}

export function sceneWithImage(bytes, more = {}) {
  const dataURL = `data:image/png;base64,${bytes.toString("base64")}`;
  return sceneOf([imageElement("picture", more)], { picture: { id: "picture", mimeType: "image/png", dataURL } });
}

export function obsidianDrawing(links) {
  const ids = links.map((_, index) => String(index).padStart(40, "a"));
  const embedded = ids.map((id, index) => `${id}: ${links[index]}`).join("\n\n");
  const scene = sceneOf(ids.map((id, index) => imageElement(id, { x: index * 50 })));
  const fence = "```";
  return `---\nexcalidraw-plugin: parsed\n---\n# Excalidraw Data\n\n## Text Elements\n\n## Embedded Files\n${embedded}\n\n%%\n## Drawing\n${fence}json\n${scene}\n${fence}\n%%`;
}
