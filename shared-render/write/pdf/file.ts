import { constants, deflateSync } from "node:zlib";
import { concatenate } from "../../bytes.ts";

/** The header's comment of high bytes tells transfer programs that the file is binary. */
const HEADER = new TextEncoder().encode("%PDF-1.7\n%\u00e2\u00e3\n");
const COMPRESSION_LEVEL = 1;

export function utf16Hex(text: string): string {
  let hex = "";
  for (let i = 0; i < text.length; i++) hex += text.charCodeAt(i).toString(16).padStart(4, "0");
  return hex;
}

/** A text string. In hex, nothing in it can be taken for syntax. */
export function pdfText(text: string): string {
  return `<feff${utf16Hex(text)}>`;
}

export function reference(id: number): string {
  return `${id} 0 R`;
}

/** Numbered objects and the table that finds them. */
export class PdfFile {
  readonly #pieces: (string | Uint8Array)[] = [];
  readonly #offsets: number[] = [];
  #length = 0;

  constructor() {
    this.#append(HEADER);
  }

  /** Text is ASCII. */
  #append(...pieces: (string | Uint8Array)[]): void {
    this.#pieces.push(...pieces);
    for (const { length } of pieces) this.#length += length;
  }

  /** An id to refer to before its object is written. */
  reserve(): number {
    return this.#offsets.push(0);
  }

  #object(id: number, ...body: (string | Uint8Array)[]): number {
    this.#offsets[id - 1] = this.#length;
    this.#append(`${id} 0 obj\n`, ...body, "\nendobj\n");
    return id;
  }

  dictionary(entries: string, id: number = this.reserve()): number {
    return this.#object(id, `<<${entries}>>`);
  }

  /** A stream whose `entries` name its filter. */
  encodedStream(entries: string, data: Uint8Array): number {
    return this.#object(this.reserve(), `<<${entries}/Length ${data.length}>>\nstream\n`, data, "\nendstream");
  }

  stream(entries: string, data: Uint8Array): number {
    // A short result would keep the whole of zlib's buffer alive, which by default is 16 KB for every stream.
    const chunkSize = Math.min(constants.Z_DEFAULT_CHUNK, constants.Z_MIN_CHUNK + (data.length >> 2));
    return this.encodedStream(
      `${entries}/Filter/FlateDecode`,
      deflateSync(data, { level: COMPRESSION_LEVEL, chunkSize }),
    );
  }

  finish(catalog: number, info: number): Uint8Array {
    const size = this.#offsets.length + 1;
    const table = this.#offsets.map((offset) => `${String(offset).padStart(10, "0")} 00000 n \n`).join("");
    return concatenate([
      ...this.#pieces,
      `xref\n0 ${size}\n0000000000 65535 f \n${table}`,
      `trailer\n<</Size ${size}/Root ${reference(catalog)}/Info ${reference(info)}>>\nstartxref\n${this.#length}\n%%EOF\n`,
    ]);
  }
}
