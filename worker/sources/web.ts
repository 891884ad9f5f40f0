import * as v from "valibot";
import type { Api } from "../forges/forge.ts";
import { encodePath } from "../forges/repository-file.ts";
import { type Fetcher, UNCHANGED } from "../outbound/fetcher.ts";
import { Problem } from "../problem.ts";
import { decodeLeniently } from "../signing.ts";
import { downloadFrom, type LinkTools, type Site } from "./linked-files.ts";
import type { Link } from "./links.ts";
import type { Origin } from "./snapshot.ts";

const GIST = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ files: v.record(v.string(), v.object({ raw_url: v.pipe(v.string(), v.url()) })) }),
);

export function webOrigin(url: URL, isFixed: boolean, tools: LinkTools): Origin {
  const site: Site = {
    path: decodeLeniently(url.pathname.slice(1)),
    isPrivate: false,
    readDrawing: (etag) => tools.fetcher.fetchLinked(url.href, etag),
    read: (path, etag) => tools.fetcher.fetchLinked(`${url.origin}/${encodePath(path)}`, etag),
    list: async () => [],
  };
  return { identity: ["web", url.href], isFixed, download: (known) => downloadFrom(site, known, tools) };
}

export function gistOrigin(
  fetcher: Fetcher,
  api: Api,
  { id, revision, anchor }: Extract<Link, { kind: "gist-anchor" }>,
): Origin {
  const label = `the gist ${id}`;
  const isWanted = (name: string): boolean =>
    anchor === "" ? /\.excalidraw/i.test(name) : name.toLowerCase().replace(/\W+/g, "-") === anchor.toLowerCase();
  return {
    identity: ["gist", id, revision, anchor],
    isFixed: revision !== undefined,
    async download(known) {
      const request = api(`gists/${id}${revision ? `/${revision}` : ""}`, label);
      const listing = await fetcher.fetch({ ...request, etag: known?.etag, accept: "application/json" });
      if (listing === UNCHANGED) return listing;
      const gist = v.safeParse(GIST, new TextDecoder().decode(listing.bytes));
      const [, file] = Object.entries(gist.success ? gist.output.files : {}).find(([name]) => isWanted(name)) ?? [];
      if (!file) throw new Problem("source-not-found", `The gist ${id} has no such drawing.`);
      const { bytes } = await fetcher.fetch({ url: file.raw_url, server: request.server, label });
      return { bytes, etag: listing.etag };
    },
  };
}
