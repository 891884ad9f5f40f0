import * as v from "valibot";
import type { Fetcher, FetchRequest } from "../../outbound/fetcher.ts";
import type { Server } from "../../variables.ts";
import type { Api, ForgeReader, ForgeTools } from "../forge.ts";
import { publicOnly, TRANSIENT_FOR_PUBLIC_READS, type Visibility } from "../public-reader.ts";
import { listPages } from "../pull-request.ts";
import { labelOf, type RepositoryFile } from "../repository-file.ts";
import { apiOf, projectOf } from "./api.ts";

const TREE = v.array(v.object({ path: v.string(), type: v.optional(v.string()) }));
/** An `internal` project needs a login, and a public one may keep its repository for members. */
const IS_PUBLIC = v.pipe(
  v.object({ visibility: v.nullish(v.string()), repository_access_level: v.nullish(v.string()) }),
  v.transform((project) => project.visibility === "public" && project.repository_access_level === "enabled"),
);
/** Each page is a subrequest. */
const MAX_TREE_PAGES = 5;

export function gitlabReader(api: Api, fetcher: Fetcher): ForgeReader {
  const call = (file: RepositoryFile, rest: string): Omit<FetchRequest, "etag"> =>
    api(`${projectOf(file)}/repository/${rest}&ref=${encodeURIComponent(file.ref)}`, labelOf(file));
  return {
    read: (file, etag) => fetcher.fetch({ ...call(file, `files/${encodeURIComponent(file.path)}/raw?lfs=true`), etag }),
    async list(file) {
      const readPage = (page: string): Promise<v.InferOutput<typeof TREE>> =>
        fetcher.fetchJson(call(file, `tree?recursive=true&${page}`), TREE);
      return (
        await listPages(readPage, ({ path, type }) => (type === "tree" ? [] : path), { maxPages: MAX_TREE_PAGES })
      ).items;
    },
  };
}

export function publicOnlyReader(token: string, server: Server, tools: ForgeTools): ForgeReader {
  const api = apiOf(server, token, TRANSIENT_FOR_PUBLIC_READS);
  const visibility: Visibility = { request: (file) => api(projectOf(file), labelOf(file)), isPublic: IS_PUBLIC };
  return publicOnly(gitlabReader(api, tools.fetcher), visibility, tools);
}
