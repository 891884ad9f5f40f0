import { matchesSecret } from "./digest.ts";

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
