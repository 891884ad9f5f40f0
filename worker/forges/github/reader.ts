import * as v from "valibot";
import { inputTooLarge } from "../../../shared-render/index.ts";
import { sha256 } from "../../digest.ts";
import { type Fetcher, type FetchRequest, UNCHANGED } from "../../outbound/fetcher.ts";
import { Problem } from "../../problem.ts";
import type { Server, Variables } from "../../variables.ts";
import type { ForgeReader } from "../forge.ts";
import { encodePath, labelOf, type RepositoryFile } from "../repository-file.ts";

export interface GithubServers {
  raw: Server;
  api: Server;
  media: Server;
}

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n)*?oid sha256:(\w{64})\nsize (\d+)/;
const LONGEST_LFS_POINTER = 1024;
const TREE = v.object({ tree: v.array(v.object({ path: v.string() })) });
const CONTENTS = v.object({ download_url: v.pipe(v.string(), v.url()) });

export function githubServers(variables: Variables): GithubServers {
  const raw = variables.server("GITHUB_RAW_URL", "https://raw.githubusercontent.com");
  // A self-hosted server's token must never default to github.com.
  const fallback = (path: string, onGithub: string): Server | string =>
    raw.isCustom ? { url: new URL(path, raw.url).href, isCustom: true } : onGithub;
  return {
    raw,
    api: variables.server("GITHUB_API_URL", fallback("/api/v3", "https://api.github.com")),
    media: variables.server("GITHUB_MEDIA_URL", fallback("/media", "https://media.githubusercontent.com/media")),
  };
}

/** Public files come from the raw host, which has no hourly quota. A token works only at the API. */
export function githubReader({ raw, api, media }: GithubServers, fetcher: Fetcher, token?: string): ForgeReader {
  const credentials = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  const place = ({ name, ref, path }: RepositoryFile): string => `${name}/${encodePath(ref)}/${encodePath(path)}`;
  const call = (file: RepositoryFile, rest: string): Omit<FetchRequest, "etag"> => ({
    url: `${api.url}/repos/${file.name}/${rest}`,
    server: api,
    label: labelOf(file),
    credentials,
  });
  const contents = (file: RepositoryFile): Omit<FetchRequest, "etag"> =>
    call(file, `contents/${encodePath(file.path)}${file.ref === "HEAD" ? "" : `?ref=${encodeURIComponent(file.ref)}`}`);

  async function readLfsObject(file: RepositoryFile, oid: string, size: number): Promise<Uint8Array> {
    if (size > fetcher.limits.inputBytes) throw inputTooLarge(fetcher.limits);
    const url = credentials
      ? (await fetcher.getJson(contents(file), CONTENTS)).download_url
      : `${media.url}/${place(file)}`;
    const label = `The Git LFS object of ${labelOf(file)}`;
    const { bytes } = await fetcher.get({ url, server: media, label });
    if ((await sha256(bytes)) !== oid) throw new Problem("source-unavailable", `${label} does not match its pointer.`);
    return bytes;
  }

  return {
    splitsRefs: !credentials,
    async read(file, etag) {
      const request = credentials
        ? { ...contents(file), accept: "application/vnd.github.raw+json" }
        : { url: `${raw.url}/${place(file)}`, server: raw, label: labelOf(file) };
      const fetched = await fetcher.get({ ...request, etag });
      if (fetched === UNCHANGED || fetched.bytes.length > LONGEST_LFS_POINTER) return fetched;
      const pointer = LFS_POINTER.exec(new TextDecoder().decode(fetched.bytes));
      return pointer ? { ...fetched, bytes: await readLfsObject(file, pointer[1], Number(pointer[2])) } : fetched;
    },
    async list(file) {
      const { tree } = await fetcher.getJson(call(file, `git/trees/${encodeURIComponent(file.ref)}?recursive=1`), TREE);
      return tree.map((entry) => entry.path);
    },
  };
}
