import { quote, RenderError } from "../shared-render/index.ts";
import { hmac } from "./digest.ts";

/**
 * Every parameter that decides what is read or how much of it shows. Others, such as `v=2`, may be added freely.
 * Adding a name breaks the signed URLs that already have it, so a new option joins only if it can show more.
 */
const SIGNED_PARAMETERS = new Set([
  ...["format", "scale", "width", "height", "padding", "theme", "dark", "background", "transparent"],
  ...["frame", "text", "images", "pages", "embed"],
  ...["url", "ref", "base", "base-path", "old", "new", "hide-unchanged", "tags", "exp"],
]);

/** Proxies and Markdown renderers differ in what they escape, so the signature covers the decoded form. */
export function decodeLeniently(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** The value of `sig` for this URL. The host is not covered: a link survives a move to another domain. */
export function signatureOf(url: URL, key: string): Promise<string> {
  const query = new URLSearchParams([...url.searchParams].filter(([name]) => SIGNED_PARAMETERS.has(name)));
  query.sort();
  return hmac(key, JSON.stringify([url.pathname.split("/").map(decodeLeniently), [...query]]));
}

/**
 * Signs a URL with the Worker's `URL_SIGNING_KEY`, so that it may show a file of a private repository.
 *
 * @example await signUrl("https://draw.example.com/gh/acme/secret/plan.excalidraw.svg", key)
 */
export async function signUrl(url: string | URL, key: string, options?: { expires?: Date } | null): Promise<string> {
  if (!key) throw new RenderError("bad-option", "The signing key is empty.");
  const signed = new URL(url);
  const expires: unknown = options?.expires ?? undefined;
  if (expires !== undefined) {
    if (!(expires instanceof Date) || Number.isNaN(expires.getTime())) {
      throw new RenderError("bad-option", `The option "expires" takes a valid Date, not ${quote(String(expires))}.`);
    }
    signed.searchParams.set("exp", String(Math.floor(expires.getTime() / 1000)));
  }
  signed.searchParams.set("sig", await signatureOf(signed, key));
  return signed.href;
}
