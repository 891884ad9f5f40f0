import { matchesSecret } from "./digest.ts";

/** GitHub's image proxy drops anything larger. */
export const MAX_PROXY_BYTES = 5 * 1024 * 1024;

/** GitHub's image proxy, camo, which fetches every outside image of a README. */
export function isImageProxy(request: Request): boolean {
  return /github-camo|camo asset proxy/i.test(request.headers.get("User-Agent") ?? "");
}

export async function hasApiToken(request: Request, apiToken: string | undefined): Promise<boolean> {
  const given = /^Bearer +(.+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1];
  return given !== undefined && apiToken !== undefined && matchesSecret(given, apiToken);
}

/** The media type that the client likes best. A browser's `<img>` names an image type; its address bar does not. */
export function preferredType(request: Request): string {
  const choices = (request.headers.get("Accept") ?? "*/*").split(",").map((choice) => ({
    type: choice.split(";")[0].trim().toLowerCase(),
    quality: Number(/;\s*q=([\d.]+)/.exec(choice)?.[1] ?? 1),
  }));
  return choices.reduce((best, choice) => (choice.quality > best.quality ? choice : best)).type;
}

/** Browsers send `Sec-Fetch-Dest` only over HTTPS. Without it, an `<img>` is known by taking any image and no page. */
export function isForImage(request: Request): boolean {
  const destination = request.headers.get("Sec-Fetch-Dest");
  if (destination !== null && !isImageProxy(request)) return destination === "image";
  const accepted = request.headers.get("Accept") ?? "";
  return isImageProxy(request) || (accepted.includes("image/*") && !accepted.includes("text/html"));
}
