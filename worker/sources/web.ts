import * as v from "valibot";
import type { Place } from "../../shared-render/index.ts";
import { decodeSegments, encodePath } from "../forges/repository-file.ts";
import { type Fetcher, UNCHANGED } from "../outbound/fetcher.ts";
import { Problem, unlessMissing } from "../problem.ts";
import type { Server } from "../variables.ts";
import { mayLinkFiles, withLinkedFiles } from "./linked-files.ts";
import type { Link } from "./links.ts";
import type { Origin } from "./remote.ts";

const GIST = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ files: v.record(v.string(), v.object({ raw_url: v.pipe(v.string(), v.url()) })) }),
);

/** A site is a vault that cannot be listed. */
function placeOf(fetcher: Fetcher, drawing: URL): Place {
  return {
    path: decodeSegments(drawing.pathname.slice(1)).join("/"),
    vault: { read: (path) => unlessMissing(fetcher.getLinked(`/${encodePath(path)}`, drawing)), list: async () => [] },
    readUrl: (url) => fetcher.getLinked(url),
  };
}

export function webOrigin(fetcher: Fetcher, url: URL, isFixed: boolean): Origin {
  return {
    identity: ["web", url.href],
    isFixed,
    async download(etag) {
      const fetched = await fetcher.get({ url: url.href, label: url.host + url.pathname, etag });
      if (fetched === UNCHANGED || !mayLinkFiles(fetched.bytes, url.pathname)) return fetched;
      return withLinkedFiles(fetched, placeOf(fetcher, url), fetcher.limits);
    },
  };
}

export function gistOrigin(
  fetcher: Fetcher,
  server: Server,
  { id, revision, anchor }: Extract<Link, { kind: "gist-anchor" }>,
): Origin {
  const label = `the gist ${id}`;
  const isWanted = (name: string): boolean =>
    anchor === "" ? /\.excalidraw/i.test(name) : name.toLowerCase().replace(/\W+/g, "-") === anchor.toLowerCase();
  return {
    identity: ["gist", id, revision, anchor],
    isFixed: revision !== undefined,
    async download(etag) {
      const url = `${server.url}/gists/${id}${revision ? `/${revision}` : ""}`;
      const listing = await fetcher.get({ url, server, label, etag, accept: "application/json" });
      if (listing === UNCHANGED) return listing;
      const gist = v.safeParse(GIST, new TextDecoder().decode(listing.bytes));
      const [, file] = Object.entries(gist.success ? gist.output.files : {}).find(([name]) => isWanted(name)) ?? [];
      if (!file) throw new Problem("source-not-found", `The gist ${id} has no such drawing.`);
      const { bytes } = await fetcher.get({ url: file.raw_url, server, label });
      return { bytes, etag: listing.etag };
    },
  };
}
