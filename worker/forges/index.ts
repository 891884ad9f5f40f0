import type { Fetcher } from "../outbound/fetcher.ts";
import type { Server, Variables } from "../variables.ts";
import type { Access, Forge, ForgeReader, ForgeServer } from "./forge.ts";
import { github } from "./github/index.ts";
import { githubServers } from "./github/reader.ts";
import { gitlab } from "./gitlab/index.ts";
import type { Repository, RepositoryFile } from "./repository-file.ts";

/** Routes, links, webhooks and the OpenAPI document all come from this list. */
export const FORGES: readonly Forge[] = [github, gitlab];

export function forgeOf(repository: Repository): Forge {
  const forge = FORGES.find(({ id }) => id === repository.forge);
  if (!forge) throw new Error(`There is no forge "${repository.forge}".`);
  return forge;
}

interface SetUp {
  server: ForgeServer;
  token: string | undefined;
}

/** The forges as one deployment has set them up. It alone holds their tokens. */
export class Forges {
  readonly gistApi: Server;
  readonly #setUp: Map<Forge, SetUp>;

  constructor(variables: Variables) {
    this.gistApi = githubServers(variables).api;
    this.#setUp = new Map(
      FORGES.map((forge) => [forge, { server: forge.server(variables), token: variables.text(forge.tokenVariable) }]),
    );
  }

  #of(repository: Repository): SetUp {
    return this.#setUp.get(forgeOf(repository)) as SetUp;
  }

  get hasToken(): boolean {
    return [...this.#setUp.values()].some(({ token }) => token !== undefined);
  }

  serverUrl(repository: Repository): string {
    return this.#of(repository).server.url;
  }

  fileInLink(url: URL): RepositoryFile | undefined {
    return [...this.#setUp.values()].flatMap(({ server }) => server.fileInLink(url) ?? [])[0];
  }

  publicReader(repository: Repository, fetcher: Fetcher): ForgeReader {
    return this.#of(repository).server.reader(fetcher);
  }

  /** The only door to a forge's token. */
  privateReader(repository: Repository, fetcher: Fetcher, access: Access): ForgeReader | undefined {
    const { server, token } = this.#of(repository);
    return access === "private" && token !== undefined ? server.reader(fetcher, token) : undefined;
  }
}
