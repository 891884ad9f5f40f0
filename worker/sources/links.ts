import type { Forges } from "../forges/index.ts";
import { isCommit, type RepositoryFile } from "../forges/repository-file.ts";
import { Problem } from "../problem.ts";

/** What a pasted URL stands for. */
export type Link =
  | { kind: "repository"; file: RepositoryFile }
  | { kind: "share"; id: string; key: string }
  /** A gist page's anchor names one of its files, in a spelling that only the gist's listing can undo. */
  | { kind: "gist-anchor"; id: string; revision?: string; anchor: string }
  | { kind: "web"; url: URL; isFixed: boolean };

function repositoryLink(url: URL, forges: Forges): Link | undefined {
  const file = forges.fileInLink(url);
  return file && { kind: "repository", file };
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

function excalidrawLink(url: URL, forges: Forges): Link | undefined {
  if (url.host !== "excalidraw.com" || url.pathname !== "/") return undefined;
  const share = /^#json=([\w-]+)(?:,|%2C)([\w-]+)$/i.exec(url.hash);
  if (share) return { kind: "share", id: share[1], key: share[2] };
  const inner = new URLSearchParams(url.hash.slice(1)).get("url");
  if (inner !== null) return parseLink(inner, forges);
  throw new Problem(
    "bad-request",
    url.hash.startsWith("#room=")
      ? "A live collaboration room cannot be rendered. Export it to a shareable link first."
      : 'The share link lacks its "#json=id,key" part. Write its "#" as %23, or the browser keeps the rest to itself.',
  );
}

export function parseLink(text: string, forges: Forges): Link {
  // The text is not quoted back: it may hold a key.
  if (!URL.canParse(text)) throw new Problem("bad-request", "The source is not a URL. It should start with https://.");
  const url = new URL(text);
  if (url.username || url.password) return { kind: "web", url, isFixed: false };
  if (/^www\.(github|gitlab|excalidraw)\.com$/.test(url.host)) url.host = url.host.slice("www.".length);
  const known = excalidrawLink(url, forges) ?? repositoryLink(url, forges) ?? gistLink(url);
  url.hash = "";
  return known ?? { kind: "web", url, isFixed: false };
}
