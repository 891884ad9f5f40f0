import { OPTION_SPECS } from "../shared-render/index.ts";
import { hmac } from "./digest.ts";

/** Every parameter that decides what is read or how much of it shows. Others, such as `v=2`, may be added freely. */
const SIGNED_PARAMETERS = new Set([
  ...Object.keys(OPTION_SPECS),
  ...["url", "ref", "base", "old", "new", "hide-unchanged", "tags", "exp"],
]);

/** Proxies and Markdown renderers differ in what they escape, so the signature covers the decoded form. */
function decodeLeniently(segment: string): string {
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
export async function signUrl(url: string | URL, key: string, options: { expires?: Date } = {}): Promise<string> {
  const signed = new URL(url);
  if (options.expires) signed.searchParams.set("exp", String(Math.floor(options.expires.getTime() / 1000)));
  signed.searchParams.set("sig", await signatureOf(signed, key));
  return signed.href;
}
