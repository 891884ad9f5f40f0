import * as v from "valibot";
import { inputTooLarge } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";
import { Problem } from "../problem.ts";
import type { Services } from "../services.ts";
import { type Fetched, type FetchRequest, fetchSource, UNCHANGED } from "./fetch.ts";
import { encodePath, type Forge, labelOf, type RepositoryFile } from "./repository-file.ts";

/** Reads one forge, with its token or as anyone. */
export interface ForgeReader {
  read(file: RepositoryFile, etag?: string): Promise<Fetched | typeof UNCHANGED>;
  /** The paths of the files at the file's ref, as far as one request lists them. */
  list(file: RepositoryFile): Promise<string[]>;
}

const LFS_POINTER = /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n)*?oid sha256:(\w{64})\nsize (\d+)/;
const LONGEST_LFS_POINTER = 1024;
const TREE = v.array(v.object({ path: v.string() }));

async function fetchJson<Value>(
  services: Services,
  request: Omit<FetchRequest, "etag">,
  schema: v.GenericSchema<unknown, Value>,
): Promise<Value> {
  const { bytes } = await fetchSource(services, { ...request, accept: "application/json" });
  const answer = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), new TextDecoder().decode(bytes));
  if (!answer.success) throw new Problem("source-refused", `The API's answer about ${request.label} makes no sense.`);
  return answer.output;
}

/** Public files come from the raw host, which has no hourly quota. A token works only at the API. */
function githubReader(services: Services, token?: string): ForgeReader {
  const { githubRaw, githubApi, githubMedia, limits } = services.config;
  const credentials = token === undefined ? undefined : { Authorization: `Bearer ${token}` };
  const place = ({ name, ref, path }: RepositoryFile): string => `${name}/${encodePath(ref)}/${encodePath(path)}`;
  const api = (file: RepositoryFile, rest: string): Omit<FetchRequest, "etag"> => ({
    ...{ url: `${githubApi.url}/repos/${file.name}/${rest}`, server: githubApi },
    ...{ label: labelOf(file), credentials },
  });
  const contents = (file: RepositoryFile): Omit<FetchRequest, "etag"> =>
    api(file, `contents/${encodePath(file.path)}${file.ref === "HEAD" ? "" : `?ref=${encodeURIComponent(file.ref)}`}`);

  async function readLfsObject(file: RepositoryFile, oid: string, size: number): Promise<Uint8Array> {
    if (size > limits.inputBytes) throw inputTooLarge(limits);
    const url = credentials
      ? (await fetchJson(services, contents(file), v.object({ download_url: v.pipe(v.string(), v.url()) })))
          .download_url
      : `${githubMedia.url}/${place(file)}`;
    const label = `The Git LFS object of ${labelOf(file)}`;
    const { bytes } = await fetchSource(services, { url, server: githubMedia, label });
    if ((await sha256(bytes)) !== oid) throw new Problem("source-unavailable", `${label} does not match its pointer.`);
    return bytes;
  }

  return {
    async read(file, etag) {
      const request = credentials
        ? { ...contents(file), accept: "application/vnd.github.raw+json" }
        : { url: `${githubRaw.url}/${place(file)}`, server: githubRaw, label: labelOf(file) };
      const fetched = await fetchSource(services, { ...request, etag });
      if (fetched === UNCHANGED || fetched.bytes.length > LONGEST_LFS_POINTER) return fetched;
      const pointer = LFS_POINTER.exec(new TextDecoder().decode(fetched.bytes));
      return pointer ? { ...fetched, bytes: await readLfsObject(file, pointer[1], Number(pointer[2])) } : fetched;
    },
    async list(file) {
      const request = api(file, `git/trees/${encodeURIComponent(file.ref)}?recursive=1`);
      return (await fetchJson(services, request, v.object({ tree: TREE }))).tree.map((entry) => entry.path);
    },
  };
}

function gitlabReader(services: Services, token?: string): ForgeReader {
  const { gitlab } = services.config;
  const api = (file: RepositoryFile, rest: string): Omit<FetchRequest, "etag"> => ({
    url: `${gitlab.url}/api/v4/projects/${encodeURIComponent(file.name)}/repository/${rest}&ref=${encodeURIComponent(file.ref)}`,
    server: gitlab,
    label: labelOf(file),
    credentials: token === undefined ? undefined : { "PRIVATE-TOKEN": token },
  });
  return {
    read: (file, etag) =>
      fetchSource(services, { ...api(file, `files/${encodeURIComponent(file.path)}/raw?lfs=true`), etag }),
    list: async (file) =>
      (await fetchJson(services, api(file, "tree?recursive=true&per_page=100"), TREE)).map((entry) => entry.path),
  };
}

export function anonymousReader(services: Services, forge: Forge): ForgeReader {
  return forge === "github" ? githubReader(services) : gitlabReader(services);
}

/** The only door to a forge token. It opens for a signed URL or a verified webhook, and for nothing else. */
export function privateReader(services: Services, forge: Forge): ForgeReader | undefined {
  const token = forge === "github" ? services.config.githubToken : services.config.gitlabToken;
  if (!services.mayReadPrivate || token === undefined) return undefined;
  return forge === "github" ? githubReader(services, token) : gitlabReader(services, token);
}
