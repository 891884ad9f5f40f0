import { Buffer } from "node:buffer";

const encoder = new TextEncoder();

function bytesOf(data: string | Uint8Array): Uint8Array<ArrayBuffer> {
  return (typeof data === "string" ? encoder.encode(data) : data) as Uint8Array<ArrayBuffer>;
}

/** SHA-256, in hex. */
export async function sha256(data: string | Uint8Array): Promise<string> {
  return Buffer.from(await crypto.subtle.digest("SHA-256", bytesOf(data))).toString("hex");
}

/** HMAC-SHA256, in hex. */
export async function hmac(secret: string, data: string | Uint8Array): Promise<string> {
  const key = await crypto.subtle.importKey("raw", bytesOf(secret), { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return Buffer.from(await crypto.subtle.sign("HMAC", key, bytesOf(data))).toString("hex");
}

/** Compares digests under a one-time key, so that the time taken says nothing about the secret. */
export async function matchesSecret(given: string, secret: string): Promise<boolean> {
  const blind = crypto.randomUUID();
  return (await hmac(blind, given)) === (await hmac(blind, secret));
}
