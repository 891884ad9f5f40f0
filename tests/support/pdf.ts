// Reads back the few things that tests need from our own PDFs. Independent readers run in the conformance check.
import { inflateSync } from "node:zlib";
import { renderScene } from "./render.ts";

function readObjects(file) {
  const source = file.toString("latin1");
  const tableAt = Number(/startxref\n(\d+)\n%%EOF\n$/.exec(source)[1]);
  const offsets = [...source.slice(tableAt).matchAll(/^(\d{10}) 00000 n $/gm)].map((match) => Number(match[1]));
  return offsets.map((offset, index) => {
    const [head, id, entries, hasStream] = /^(\d+) 0 obj\n<<(.*)>>\n(stream\n)?/.exec(source.slice(offset));
    if (Number(id) !== index + 1) throw new Error(`The cross-reference of object ${index + 1} is wrong.`);
    const start = offset + head.length;
    const data = hasStream && file.subarray(start, start + Number(/\/Length (\d+)/.exec(entries)[1]));
    return { entries, data: data && entries.includes("/FlateDecode") ? inflateSync(data) : data };
  });
}

export async function pdfOf(scene, options = {}, setting = {}) {
  const result = await renderScene(scene, { ...options, format: "pdf" }, setting);
  const objects = readObjects(Buffer.from(result.body));
  const follow = ({ entries }, key) => objects[new RegExp(`${key} (\\d+) 0 R`).exec(entries)[1] - 1];
  const pages = objects.filter(({ entries }) => entries.includes("/Type/Page/"));
  const contents = pages.map(({ entries }) => {
    const parts = /\/Contents \[?((?:\d+ 0 R ?)+)/.exec(entries)[1].matchAll(/(\d+) 0 R/g);
    return Array.from(parts, ([, id]) => objects[id - 1].data.toString("latin1")).join("");
  });

  const charactersOf = (font) => {
    const map = follow(follow(follow(pages[0], "/Resources"), font), "/ToUnicode").data.toString();
    const entries = [...map.matchAll(/^<(\w{4})> <(\w+)>$/gm)];
    return new Map(entries.map(([, code, hex]) => [code, Buffer.from(hex, "hex").swap16().toString("utf16le")]));
  };
  /** Each shown string of a page, from left to right, through its font's map to Unicode. */
  const linesOf = (content) =>
    [...content.matchAll(/(\/F\d+) [\d.]+ Tf\[(.*?)\]TJ/g)].map(([, font, shown]) => {
      const characters = charactersOf(font);
      const codes = [...shown.matchAll(/<(\w*)>/g)].flatMap(([, hex]) => hex.match(/.{4}/g) ?? []);
      return codes.map((code) => characters.get(code)).join("");
    });
  return { ...result, objects, pages, contents, lines: contents.map(linesOf), follow };
}
