import { withTimeout } from "../deadline.ts";
import { Problem, toProblem } from "../problem.ts";
import type { AppContext } from "./context.ts";

const UPLOAD_SECONDS = 40;

export async function readRequest(c: AppContext, maxBytes?: number): Promise<Uint8Array> {
  const tooSlow = (): Problem => new Problem("upload-too-slow", `The upload took more than ${UPLOAD_SECONDS} s.`);
  try {
    return await withTimeout(UPLOAD_SECONDS * 1000, tooSlow, (signal) =>
      c.var.services.intake.read(c.req.raw, signal, maxBytes),
    );
  } catch (error) {
    throw toProblem(error).code === "internal" ? new Problem("bad-request", "The upload broke off.") : error;
  }
}

/** The fields of a multipart upload, or `undefined` for any other body. */
export async function parseMultipart(c: AppContext, bytes: Uint8Array): Promise<FormData | undefined> {
  const type = c.req.header("Content-Type") ?? "";
  if (!/^multipart\/form-data.*boundary=/i.test(type)) return undefined;
  try {
    return await new Response(bytes as BodyInit, { headers: { "Content-Type": type } }).formData();
  } catch {
    throw new Problem("bad-request", "The body is not the multipart form that its Content-Type announces.");
  }
}

export async function bytesOfField(field: File | string): Promise<Uint8Array> {
  return typeof field === "string" ? new TextEncoder().encode(field) : new Uint8Array(await field.arrayBuffer());
}

export function textFields(form: FormData | undefined): Record<string, string> {
  const entries = [...(form ?? [])].filter((entry): entry is [string, string] => typeof entry[1] === "string");
  return Object.fromEntries(entries);
}

/** The posted drawing: the whole body, or the file of a multipart form, whose other fields may be options. */
export async function readUpload(c: AppContext): Promise<{ bytes: Uint8Array; fields: Record<string, string> }> {
  const body = await readRequest(c);
  if (body.length === 0) throw new Problem("bad-request", "The request has no body. Post the drawing's bytes.");
  const form = await parseMultipart(c, body);
  if (!form) return { bytes: body, fields: {} };
  const files = [...form.values()].filter((field) => typeof field !== "string");
  if (files.length > 1) throw new Problem("bad-request", `The form holds ${files.length} files. Post one drawing.`);
  const drawing = files[0] ?? form.get("file") ?? form.get("scene");
  if (!drawing) throw new Problem("bad-request", 'The form holds no file, and no field named "file" or "scene".');
  return { bytes: await bytesOfField(drawing), fields: textFields(form) };
}
