import { Buffer } from "node:buffer";
import { inputTooLarge, quote, viewOf } from "../../shared-render/index.ts";
import type { Intake } from "../admission/intake.ts";
import { fitWarnings } from "../header-values.ts";
import { Problem, toProblem } from "../problem.ts";
import { packBundle } from "./bundle.ts";
import { type LinkTools, maxLinkedFetches, refuseSubrequest } from "./linked-files.ts";
import type { Download, Origin } from "./snapshot.ts";

const SCENES_URL = "https://json.excalidraw.com/api/v2/";
const IMAGES_URL = "https://firebasestorage.googleapis.com/v0/b/excalidraw-room-persistence.appspot.com/o/";
const IV_BYTES = 12;
const FRAME_VERSION = 1;

/** A frame is a version, then parts with their lengths before them, all as big-endian 32-bit numbers. */
function splitFrame(bytes: Uint8Array, count: number): Uint8Array[] | undefined {
  const view = viewOf(bytes);
  if (bytes.length < 4 || view.getUint32(0) > FRAME_VERSION) return undefined;
  const parts: Uint8Array[] = [];
  let offset = 4;
  while (parts.length < count && offset + 4 <= bytes.length) {
    const end = offset + 4 + view.getUint32(offset);
    parts.push(bytes.subarray(offset + 4, end));
    offset = end;
  }
  return parts.length === count && offset === bytes.length ? parts : undefined;
}

async function decrypt(key: string, iv: Uint8Array, sealed: Uint8Array): Promise<Uint8Array | undefined> {
  try {
    const secret = await crypto.subtle.importKey("raw", Buffer.from(key, "base64url"), "AES-GCM", false, ["decrypt"]);
    const algorithm = { name: "AES-GCM", iv: iv as BufferSource };
    return new Uint8Array(await crypto.subtle.decrypt(algorithm, secret, sealed as BufferSource));
  } catch {
    return undefined;
  }
}

async function openFramed(intake: Intake, blob: Uint8Array, key: string): Promise<Uint8Array | undefined> {
  const [encoding, iv, sealed] = splitFrame(blob, 3) ?? [];
  const plain = sealed && (await decrypt(key, iv, sealed));
  if (!plain) return undefined;
  const isCompressed = /"compression"\s*:\s*"/.test(new TextDecoder().decode(encoding));
  return splitFrame(isCompressed ? await intake.inflate(plain) : plain, 2)?.[1];
}

/** Decrypts today's format, or either of the two before it. */
async function openShareBlob(intake: Intake, blob: Uint8Array, key: string): Promise<Uint8Array> {
  const content =
    (await openFramed(intake, blob, key)) ??
    (await decrypt(key, blob.subarray(0, IV_BYTES), blob.subarray(IV_BYTES))) ??
    (await decrypt(key, new Uint8Array(IV_BYTES), blob));
  if (!content) throw new Problem("bad-input", "The share link's key does not decrypt it. Copy the whole link again.");
  return content;
}

/** A share link keeps each image apart from the scene, as the text of a data URL. */
async function withImages(
  bytes: Uint8Array,
  fetchImage: (id: string) => Promise<Uint8Array>,
  tools: LinkTools,
): Promise<Download> {
  const { limits } = tools;
  const allowance = maxLinkedFetches(tools);
  const ids = (await tools.findNeeds(bytes, false, limits.inputBytes)).absentImages;
  if (ids.length === 0) return { bytes };
  const files = new Map<string, Uint8Array>();
  const warnings: string[] = [];
  let [size, isIncomplete] = [bytes.length, false];
  for (const id of ids.slice(0, allowance)) {
    try {
      refuseSubrequest(0, tools);
      const dataUrl = await fetchImage(id);
      size += dataUrl.length;
      files.set(id, dataUrl);
    } catch (error) {
      const problem = toProblem(error);
      isIncomplete ||= problem.isTransient;
      warnings.push(`The image ${quote(id)} was left out. ${problem.message}`);
    }
    if (size > limits.inputBytes) throw inputTooLarge(limits);
  }
  if (ids.length > allowance) warnings.push(`Only the first ${allowance} images were fetched.`);
  const bundle = packBundle({ drawing: bytes, path: "", files, isShareLink: true });
  return { bytes: bundle, isBundle: true, isIncomplete, warnings: fitWarnings(warnings) };
}

export function shareLinkOrigin(id: string, key: string, intake: Intake, tools: LinkTools): Origin {
  const open = async (url: string, label: string): Promise<Uint8Array> =>
    openShareBlob(intake, (await tools.fetcher.fetch({ url, label })).bytes, key);
  return {
    // With the key, so that knowing the id alone finds nothing in the cache.
    identity: ["share", id, key],
    isFixed: true,
    async download() {
      const bytes = await open(SCENES_URL + id, `the share link ${id}`);
      const fetchImage = (fileId: string): Promise<Uint8Array> =>
        open(
          `${IMAGES_URL}${encodeURIComponent(`files/shareLinks/${id}/${fileId.toWellFormed()}`)}?alt=media`,
          "its file",
        );
      return withImages(bytes, fetchImage, tools);
    },
  };
}
