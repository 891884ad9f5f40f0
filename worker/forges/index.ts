import { quote } from "../../shared-render/index.ts";
import { Problem } from "../problem.ts";
import type { Variables } from "../variables.ts";
import type { Access, Api, Forge, ForgeReader, ForgeServer, ForgeTools, TokenCheck } from "./forge.ts";
import { apiOf, githubServers } from "./github/api.ts";
import { github } from "./github/index.ts";
import { gitlab } from "./gitlab/index.ts";
import { publicTokenOf, TRANSIENT_FOR_PUBLIC_READS, withFallback } from "./public-reader.ts";
import { isSoundPath, type Repository, type RepositoryFile } from "./repository-file.ts";

/** Routes, links, webhooks and the OpenAPI document all come from this list. */
export const FORGES: readonly Forge[] = [github, gitlab];

export function forgeOf(repository: Repository): Forge {
  const forge = FORGES.find(({ id }) => id === repository.forge);
  if (!forge) throw new Error(`There is no forge "${repository.forge}".`);
  return forge;
}

/** `*` stands for any run of characters, subgroups included. */
function toPattern(entry: string): RegExp {
  return new RegExp(`^${entry.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`, "i");
}

function tokenChecksOf(forge: Forge, { checkToken }: ForgeServer, variables: Variables): TokenCheck[] {
  const { tokenVariable, publicTokenVariable } = forge;
  const check = (variable: string, token: string | undefined): TokenCheck => ({
    variable,
    async run(fetcher, commentsAreOn) {
      if (!token) throw new Problem("misconfigured", `It is the same as ${tokenVariable}, so it is not used.`);
      return checkToken(token, fetcher, commentsAreOn && variable === tokenVariable);
    },
  });
  return [
    check(tokenVariable, variables.text(tokenVariable)),
    check(publicTokenVariable, publicTokenOf(forge, variables)),
  ].filter(({ variable }) => variables.text(variable));
}

/** The forges as one deployment has set them up. */
export class Forges {
  /** Anyone who knows a gist's id may read it, so the public token opens nothing more there. */
  readonly gistApi: Api;
  readonly tokenChecks: TokenCheck[];
  readonly #servers: Map<Forge, ForgeServer>;
  readonly #allowed: RegExp[] | undefined;

  constructor(variables: Variables) {
    this.gistApi = apiOf(githubServers(variables).api, publicTokenOf(github, variables), TRANSIENT_FOR_PUBLIC_READS);
    this.#servers = new Map(FORGES.map((forge) => [forge, forge.server(variables)]));
    this.tokenChecks = [...this.#servers].flatMap(([forge, server]) => tokenChecksOf(forge, server, variables));
    this.#allowed = variables.list("ALLOWED_REPOSITORIES")?.map(toPattern);
  }

  get hasToken(): boolean {
    return [...this.#servers.values()].some(({ withToken }) => withToken);
  }

  serverUrl(repository: Repository): string {
    return this.#serverOf(repository).url;
  }

  fileInLink(url: URL): RepositoryFile | undefined {
    return [...this.#servers.values()].flatMap((server) => server.fileInLink(url) ?? [])[0];
  }

  isInForeignRepository(url: URL): boolean {
    if (!this.#allowed) return false;
    const [name] = [...this.#servers.values()].flatMap((server) => server.repositoryAt(url) ?? []);
    return name !== undefined && !(isSoundPath(name) && this.#allows(name));
  }

  refuseForeign({ name }: Repository): void {
    if (!this.#allows(name))
      throw new Problem("url-refused", `The repository ${quote(name)} is not in ALLOWED_REPOSITORIES.`);
  }

  publicReader(repository: Repository, access: Access, tools: ForgeTools): ForgeReader {
    const { publicReader, withToken } = this.#serverOf(repository);
    const reader = publicReader(tools);
    return access === "pull-request" && withToken ? withFallback(reader, withToken.publicReader(tools)) : reader;
  }

  /** The only way to read private content. */
  withToken(repository: Repository, access: Access): ForgeServer["withToken"] {
    return access === "private" ? this.#serverOf(repository).withToken : undefined;
  }

  #allows(name: string): boolean {
    return this.#allowed?.some((pattern) => pattern.test(name)) ?? true;
  }

  /** Every read of a repository starts here, so none bypasses `ALLOWED_REPOSITORIES`. */
  #serverOf(repository: Repository): ForgeServer {
    this.refuseForeign(repository);
    return this.#servers.get(forgeOf(repository)) as ForgeServer;
  }
}
