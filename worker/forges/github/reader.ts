import * as v from "valibot";
import { inputTooLarge } from "../../../shared-render/index.ts";
import { sha256 } from "../../digest.ts";
import { type Fetched, UNCHANGED } from "../../outbound/fetcher.ts";
import { RateLimited } from "../../outbound/refusals.ts";
import { Problem, unlessMissing } from "../../problem.ts";
import type { Api, ForgeReader, ForgeTools } from "../forge.ts";
import { publicOnly, TRANSIENT_FOR_PUBLIC_READS, type Visibility } from "../public-reader.ts";
import { encodePath, labelOf, type RepositoryFile, readingsOf } from "../repository-file.ts";
import { apiOf, type GithubServers } from "./api.ts";

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n)*?oid sha256:(\w{64})\nsize (\d+)/;
const MAX_LFS_POINTER_BYTES = 1024;
const TREE = v.object({ tree: v.array(v.object({ path: v.string(), type: v.optional(v.string()) })) });
const CONTENTS = v.object({ download_url: v.pipe(v.string(), v.url()) });
const IS_PUBLIC = v.pipe(
  v.object({ private: v.boolean(), visibility: v.optional(v.string(), "public") }),
  v.transform((repository) => !repository.private && repository.visibility === "public"),
);

function placeOf({ name, ref, path }: RepositoryFile): string {
  return `${name}/${encodePath(ref)}/${encodePath(path)}`;
}

function contentsOf({ name, ref, path }: RepositoryFile): string {
  return `repos/${name}/contents/${encodePath(path)}${ref === "HEAD" ? "" : `?ref=${encodeURIComponent(ref)}`}`;
}

/** Where the bytes are only a Git LFS pointer, gets the object from `locate()`. */
async function followPointer(
  fetched: Fetched | typeof UNCHANGED,
  file: RepositoryFile,
  locate: () => Promise<string>,
  { media }: GithubServers,
  { fetcher, limits }: ForgeTools,
): Promise<Fetched | typeof UNCHANGED> {
  if (fetched === UNCHANGED || fetched.bytes.length > MAX_LFS_POINTER_BYTES) return fetched;
  const [, oid, size] = LFS_POINTER.exec(new TextDecoder().decode(fetched.bytes)) ?? [];
  if (!oid) return fetched;
  if (Number(size) > limits.inputBytes) throw inputTooLarge(limits);
  const label = `The Git LFS object of ${labelOf(file)}`;
  const { bytes } = await fetcher.fetch({ url: await locate(), server: media, label });
  if ((await sha256(bytes)) !== oid) throw new Problem("source-unavailable", `${label} does not match its pointer.`);
  return { ...fetched, bytes };
}

export function apiReader(api: Api, servers: GithubServers, tools: ForgeTools): ForgeReader {
  const { fetcher } = tools;
  return {
    async read(file, etag) {
      const request = api(contentsOf(file), labelOf(file));
      const fetched = await fetcher.fetch({ ...request, accept: "application/vnd.github.raw+json", etag });
      return followPointer(
        fetched,
        file,
        async () => (await fetcher.fetchJson(request, CONTENTS)).download_url,
        servers,
        tools,
      );
    },
    async list(file) {
      const request = api(`repos/${file.name}/git/trees/${encodeURIComponent(file.ref)}?recursive=1`, labelOf(file));
      return (await fetcher.fetchJson(request, TREE)).tree
        .filter(({ type }) => type !== "tree")
        .map(({ path }) => path);
    },
  };
}

export function publicOnlyReader(token: string, servers: GithubServers, tools: ForgeTools): ForgeReader {
  const api = apiOf(servers.api, token, TRANSIENT_FOR_PUBLIC_READS);
  const visibility: Visibility = { request: (file) => api(`repos/${file.name}`, labelOf(file)), isPublic: IS_PUBLIC };
  return publicOnly(apiReader(api, servers, tools), visibility, tools);
}

/** Files come from the raw host, which has no hourly quota. The public token takes over while that host limits us. */
export function publicReader(token: string | undefined, servers: GithubServers, tools: ForgeTools): ForgeReader {
  const { raw, media } = servers;
  const exact = token
    ? publicOnlyReader(token, servers, tools)
    : apiReader(apiOf(servers.api, undefined, TRANSIENT_FOR_PUBLIC_READS), servers, tools);
  return {
    exact,
    list: exact.list,
    async read(file, etag) {
      try {
        const request = {
          url: `${raw.url}/${placeOf(file)}`,
          server: raw,
          label: labelOf(file),
          // GitHub hides what is private with 404, so a 403 is about us.
          transientStatuses: [403],
        };
        const fetched = await tools.fetcher.fetch({ ...request, etag });
        return await followPointer(fetched, file, async () => `${media.url}/${placeOf(file)}`, servers, tools);
      } catch (error) {
        if (!token || !(error instanceof RateLimited)) throw error;
      }
      for (const reading of readingsOf(file)) {
        const fetched = await unlessMissing(exact.read(reading, etag));
        if (fetched) return fetched;
      }
      throw new Problem("source-not-found", `${labelOf(file)} was not found.`);
    },
  };
}
