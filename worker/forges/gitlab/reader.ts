import * as v from "valibot";
import type { Fetcher, FetchRequest } from "../../outbound/fetcher.ts";
import type { Server } from "../../variables.ts";
import type { ForgeReader } from "../forge.ts";
import { labelOf, type RepositoryFile } from "../repository-file.ts";

const TREE = v.array(v.object({ path: v.string() }));

export function gitlabReader(server: Server, fetcher: Fetcher, token?: string): ForgeReader {
  const call = (file: RepositoryFile, rest: string): Omit<FetchRequest, "etag"> => ({
    url: `${server.url}/api/v4/projects/${encodeURIComponent(file.name)}/repository/${rest}&ref=${encodeURIComponent(file.ref)}`,
    server,
    label: labelOf(file),
    credentials: token === undefined ? undefined : { "PRIVATE-TOKEN": token },
  });
  return {
    splitsRefs: false,
    read: (file, etag) => fetcher.get({ ...call(file, `files/${encodeURIComponent(file.path)}/raw?lfs=true`), etag }),
    list: async (file) =>
      (await fetcher.getJson(call(file, "tree?recursive=true&per_page=100"), TREE)).map((entry) => entry.path),
  };
}
