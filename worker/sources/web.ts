import * as v from "valibot";
import { Problem } from "../problem.ts";
import type { Services } from "../services.ts";
import { guardAddress } from "./address-guard.ts";
import { fetchSource, UNCHANGED } from "./fetch.ts";
import { fetchImage, mayLinkImages, withLinkedImages } from "./linked-images.ts";
import type { Link } from "./links.ts";
import { type Origin, remoteSource } from "./remote.ts";
import { repositorySource } from "./repository.ts";
import { shareLinkOrigin } from "./share-link.ts";
import type { Source } from "./source.ts";

const GIST = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ files: v.record(v.string(), v.object({ raw_url: v.pipe(v.string(), v.url()) })) }),
);

function webOrigin(services: Services, url: URL, isFixed: boolean): Origin {
  return {
    identity: ["web", url.href],
    isFixed,
    async download(etag) {
      const fetched = await fetchSource(services, { url: url.href, label: url.host + url.pathname, etag });
      if (fetched === UNCHANGED || !mayLinkImages(fetched.bytes, url.pathname)) return fetched;
      return withLinkedImages(services, fetched, ({ target }, spendFetch) => {
        if (!URL.canParse(target, url)) throw new Problem("bad-input", "Its link is not a URL or a path.");
        spendFetch();
        return fetchImage(services, new URL(target, url));
      });
    },
  };
}

function gistOrigin(services: Services, { id, revision, anchor }: Extract<Link, { kind: "gist-anchor" }>): Origin {
  const label = `the gist ${id}`;
  const server = services.config.githubApi;
  const isWanted = (name: string): boolean =>
    anchor === "" ? /\.excalidraw/i.test(name) : name.toLowerCase().replace(/\W+/g, "-") === anchor.toLowerCase();
  return {
    identity: ["gist", id, revision, anchor],
    isFixed: revision !== undefined,
    async download(etag) {
      const url = `${server.url}/gists/${id}${revision ? `/${revision}` : ""}`;
      const listing = await fetchSource(services, { url, server, label, etag, accept: "application/json" });
      if (listing === UNCHANGED) return listing;
      const gist = v.safeParse(GIST, new TextDecoder().decode(listing.bytes));
      const [, file] = Object.entries(gist.success ? gist.output.files : {}).find(([name]) => isWanted(name)) ?? [];
      if (!file) throw new Problem("source-not-found", `The gist ${id} has no such drawing.`);
      const { bytes } = await fetchSource(services, { url: file.raw_url, server, label });
      return { bytes, etag: listing.etag };
    },
  };
}

export function linkSource(services: Services, link: Link): Promise<Source> {
  switch (link.kind) {
    case "repository":
      return repositorySource(services, link.file);
    case "share":
      services.notes.source = "share link";
      return remoteSource(services, shareLinkOrigin(services, link.id, link.key));
    case "gist-anchor":
      services.notes.source = "gist";
      return remoteSource(services, gistOrigin(services, link));
    case "web":
      // Also before the cache, so that a host taken off ALLOWED_HOSTS stops showing at once.
      guardAddress(services, link.url);
      services.notes.source = link.url.host;
      return remoteSource(services, webOrigin(services, link.url, link.isFixed));
  }
}
