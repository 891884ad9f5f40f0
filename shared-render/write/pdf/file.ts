import { deflateSync } from "node:zlib";
import { ByteWriter, concatenate } from "../../bytes.ts";

/** The header's comment of high bytes tells transfer programs that the file is binary. */
const HEADER = "%PDF-1.7\n%\u00e2\u00e3\n";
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
  readonly #out = new ByteWriter(1 << 16).text(HEADER);
  readonly #offsets: number[] = [];

  /** An id to refer to before its object is written. */
  reserve(): number {
    return this.#offsets.push(0);
  }

  #begin(id: number): ByteWriter {
    this.#offsets[id - 1] = this.#out.length;
    return this.#out.text(`${id} 0 obj\n`);
  }

  dictionary(entries: string, id: number = this.reserve()): number {
    this.#begin(id).text(`<<${entries}>>\nendobj\n`);
    return id;
  }

  /** A stream whose `entries` name its filter. */
  encodedStream(entries: string, data: Uint8Array): number {
    const id = this.reserve();
    this.#begin(id).text(`<<${entries}/Length ${data.length}>>\nstream\n`).bytes(data).text("\nendstream\nendobj\n");
    return id;
  }

  stream(entries: string, data: Uint8Array): number {
    return this.encodedStream(`${entries}/Filter/FlateDecode`, deflateSync(data, { level: COMPRESSION_LEVEL }));
  }

  finish(catalog: number, info: number): Uint8Array {
    const out = this.#out;
    const tableAt = out.length;
    const size = this.#offsets.length + 1;
    out.text(`xref\n0 ${size}\n0000000000 65535 f \n`);
    for (const offset of this.#offsets) out.text(`${String(offset).padStart(10, "0")} 00000 n \n`);
    out.text(`trailer\n<</Size ${size}/Root ${reference(catalog)}/Info ${reference(info)}>>\n`);
    return concatenate([out.finish(), `startxref\n${tableAt}\n%%EOF\n`]);
  }
}
