import * as v from "valibot";
import type { Fetcher, FetchRequest } from "../../outbound/fetcher.ts";
import type { Api, ForgeReader } from "../forge.ts";
import { listPages } from "../pull-request.ts";
import { labelOf, type RepositoryFile } from "../repository-file.ts";
import { projectOf } from "./api.ts";

const TREE = v.array(v.object({ path: v.string(), type: v.optional(v.string()) }));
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
      return (await listPages(readPage, ({ path, type }) => (type === "tree" ? [] : path), MAX_TREE_PAGES)).items;
    },
  };
}
