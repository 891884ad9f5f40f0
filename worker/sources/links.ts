import type { Config } from "../config.ts";
import { Problem } from "../problem.ts";
import { checkFile, decodeSegments, type Forge, isCommit, type RepositoryFile } from "./repository-file.ts";

/** What a pasted URL stands for. */
export type Link =
  | { kind: "repository"; file: RepositoryFile }
  | { kind: "share"; id: string; key: string }
  /** A gist page's anchor names one of its files, in a spelling that only the gist's listing can undo. */
  | { kind: "gist-anchor"; id: string; revision?: string; anchor: string }
  | { kind: "web"; url: URL; isFixed: boolean };

function fileLink(forge: Forge, name: string[], refAndPath: string[]): Link | undefined {
  const isQualified = refAndPath[0] === "refs" && ["heads", "tags"].includes(refAndPath[1]);
  const refLength = isQualified ? 3 : 1;
  if (refAndPath.length <= refLength) return undefined;
  const [ref, path] = [refAndPath.slice(0, refLength).join("/"), refAndPath.slice(refLength).join("/")];
  return { kind: "repository", file: checkFile({ forge, name: name.join("/"), ref, path, refMayExtend: true }) };
}

/** The URL's segments below `base`, if it is below it. */
function segmentsBelow(base: string, url: URL): string[] | undefined {
  const address = url.origin + url.pathname;
  return address.startsWith(`${base}/`) ? decodeSegments(address.slice(base.length + 1)) : undefined;
}

function githubLink(url: URL, { githubRaw }: Config): Link | undefined {
  const site = githubRaw.isCustom ? new URL(githubRaw.url).origin : "https://github.com";
  const page = segmentsBelow(site, url) ?? segmentsBelow("https://github.com", url);
  if (page && ["blob", "raw"].includes(page[2])) return fileLink("github", page.slice(0, 2), page.slice(3));
  // A raw URL with a query carries a token of its own, and is fetched as it stands.
  const raw = segmentsBelow(githubRaw.url, url) ?? segmentsBelow("https://raw.githubusercontent.com", url);
  return raw && !url.searchParams.has("token") ? fileLink("github", raw.slice(0, 2), raw.slice(2)) : undefined;
}

function gitlabLink(url: URL, { gitlab }: Config): Link | undefined {
  const page = segmentsBelow(gitlab.url, url) ?? segmentsBelow("https://gitlab.com", url) ?? [];
  const dash = page.indexOf("-");
  if (dash < 2 || !["blob", "raw"].includes(page[dash + 1])) return undefined;
  return fileLink("gitlab", page.slice(0, dash), page.slice(dash + 2));
}

function gistLink(url: URL): Link | undefined {
  const segments = url.pathname.split("/").filter(Boolean);
  if (url.host === "gist.githubusercontent.com") return { kind: "web", url, isFixed: isCommit(segments[3] ?? "") };
  if (url.host !== "gist.github.com" || segments.includes("raw")) return undefined;
  const [user, id = user, revision] = segments;
  if (!/^[0-9a-f]+$/i.test(id ?? "") || (revision && !isCommit(revision))) return undefined;
  if (url.hash.startsWith("#file-") || segments.length === 1) {
    return { kind: "gist-anchor", id, revision, anchor: url.hash.slice("#file-".length) };
  }
  const raw = new URL(`https://gist.githubusercontent.com/${user}/${id}/raw${revision ? `/${revision}` : ""}`);
  return { kind: "web", url: raw, isFixed: revision !== undefined };
}

function excalidrawLink(url: URL, config: Config): Link | undefined {
  if (url.host !== "excalidraw.com" || url.pathname !== "/") return undefined;
  const share = /^#json=([\w-]+)(?:,|%2C)([\w-]+)$/i.exec(url.hash);
  if (share) return { kind: "share", id: share[1], key: share[2] };
  const inner = new URLSearchParams(url.hash.slice(1)).get("url");
  if (inner !== null) return parseLink(inner, config);
  throw new Problem(
    "bad-request",
    url.hash.startsWith("#room=")
      ? "A live collaboration room cannot be rendered. Export it to a shareable link first."
      : 'The share link lacks its "#json=id,key" part. Write its "#" as %23, or the browser keeps the rest to itself.',
  );
}

export function parseLink(text: string, config: Config): Link {
  // The text is not quoted back: it may hold a key.
  if (!URL.canParse(text)) throw new Problem("bad-request", "The source is not a URL. It should start with https://.");
  const url = new URL(text);
  if (url.username || url.password) return { kind: "web", url, isFixed: false };
  if (/^www\.(github|gitlab|excalidraw)\.com$/.test(url.host)) url.host = url.host.slice("www.".length);
  const known = excalidrawLink(url, config) ?? githubLink(url, config) ?? gitlabLink(url, config) ?? gistLink(url);
  url.hash = "";
  return known ?? { kind: "web", url, isFixed: false };
}
