import { deflateSync, inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { scenePngChunk, sceneSvgMetadata } from "../../../shared-render/containers/embed.ts";
import { pngChunk } from "../codecs/support.ts";
import { ELEMENTS, pngWith, read, refusal, SCENE_JSON } from "./support.ts";

const TYPE = "application/vnd.excalidraw+json";
const latin1 = (text) => Buffer.from(text, "latin1");
const envelope = (bytes, compressed) =>
  JSON.stringify({ version: "1", encoding: "bstring", compressed, encoded: bytes.toString("latin1") });
const ENVELOPE = envelope(deflateSync(SCENE_JSON), true);
const chunk = (type, fields, text) => pngChunk(type, Buffer.concat([latin1(`${TYPE}\0${fields}`), text]));
const svgWith = (version, base64) =>
  `<svg><!-- payload-type:${TYPE} -->${version}<!-- payload-start -->${base64}<!-- payload-end --></svg>`;
const VERSION_2 = "<!-- payload-version:2 -->";

describe("PNG", () => {
  test.each([
    ["tEXt", chunk("tEXt", "", latin1(ENVELOPE))],
    ["an uncompressed envelope", chunk("tEXt", "", latin1(envelope(Buffer.from(SCENE_JSON), false)))],
    ["zTXt", chunk("zTXt", "\0", deflateSync(latin1(ENVELOPE)))],
    ["iTXt", chunk("iTXt", "\0\0en\0scene\0", Buffer.from(ENVELOPE))],
    ["compressed iTXt with no envelope", chunk("iTXt", "\x01\0\0\0", deflateSync(SCENE_JSON))],
  ])("%s is read, also after other text", (_, payload) => {
    expect(read(pngWith(pngChunk("tEXt", "Software\0x"), payload))).toMatchObject({
      container: "png",
      elements: ELEMENTS,
    });
  });

  test("faults are told apart", () => {
    const whole = pngWith(chunk("tEXt", "", latin1(ENVELOPE)));
    expect(refusal(pngWith())).toMatch(/^not-a-scene: This PNG is a picture .*"Embed scene"/);
    expect(refusal(whole.subarray(0, 150))).toMatch(/^bad-input: The PNG is damaged or cut short/);
    expect(refusal(pngWith(chunk("tEXt", "", latin1(envelope(latin1("junk"), true)))))).toMatch(
      /^bad-input: The scene embedded in this PNG/,
    );
    const bomb = pngWith(chunk("tEXt", "", latin1(envelope(deflateSync(Buffer.alloc(5e6)), true))));
    expect(refusal(bomb, { inputBytes: 1e6 })).toMatch(/^input-too-large/);
  });
});

describe("SVG", () => {
  const base64 = btoa(ENVELOPE);

  test.each([
    ["version 2", svgWith(VERSION_2, base64)],
    ["version 1", svgWith("", Buffer.from(ENVELOPE).toString("base64"))],
    ["no envelope", svgWith("", Buffer.from(SCENE_JSON).toString("base64"))],
    [
      "pretty-printing",
      svgWith(VERSION_2, base64.replace(/.{40}/g, "\r\n\t$&")).replace(/<!-- (\S+) -->/g, "\n  <!--$1\n-->"),
    ],
    ["a prolog", `<?xml version="1.0"?>\n<!-- by hand -->\n<!DOCTYPE svg>${svgWith(VERSION_2, base64)}`],
    ["a legacy code page", latin1(svgWith(VERSION_2, base64).replace("</svg>", "<text>\xe9</text></svg>"))],
  ])("a scene is read with %s", (_, input) => {
    expect(read(input)).toMatchObject({ container: "svg", elements: ELEMENTS });
  });

  test("faults are told apart", () => {
    expect(refusal("<svg><!-- svg-source:excalidraw --></svg>")).toMatch(
      /^not-a-scene: This SVG is a picture .*"Embed scene"/,
    );
    expect(refusal(svgWith(VERSION_2, base64).slice(0, 200))).toMatch(/^bad-input: .*no end/);
    expect(refusal(svgWith(VERSION_2, base64.slice(0, 99)))).toMatch(
      /^bad-input: The scene embedded in this SVG is damaged/,
    );
  });
});

describe("embedding", () => {
  function opened(json) {
    const { encoded, ...fields } = JSON.parse(json);
    expect(fields).toEqual({ version: "1", encoding: "bstring", compressed: true });
    return inflateSync(latin1(encoded)).toString();
  }

  test("a PNG chunk is the keyword and a Latin-1 envelope without NULs", () => {
    const [keyword, json, ...more] = Buffer.from(scenePngChunk(SCENE_JSON)[1]).toString("latin1").split("\0");
    expect([keyword, opened(json), more]).toEqual([TYPE, SCENE_JSON, []]);
  });

  test("SVG metadata has Excalidraw's exact comments around one line of base64", () => {
    const metadata = sceneSvgMetadata(SCENE_JSON);
    const [, base64] = /-->([\w+/=]+)<!--/.exec(metadata);
    expect(metadata).toBe(svgWith(VERSION_2, base64).replace(/svg>/g, "metadata>"));
    expect(opened(atob(base64))).toBe(SCENE_JSON);
  });
});
