import { createHash } from "node:crypto";
import { PullRequest } from "./pull-request.ts";
import { Quotas } from "./quotas.ts";

export const ZERO = "0".repeat(40);
export const GITHUB_TOKEN = "github-token-for-tests";
/** It has been given too much access by mistake: it reads the private repository too. */
export const GITHUB_PUBLIC_TOKEN = "github-public-token-for-tests";
export const FINE_GRAINED_TOKEN = "github_pat_for-tests";
export const GITLAB_TOKEN = "gitlab-token-for-tests";
/** It too reads what is private. */
export const GITLAB_PUBLIC_TOKEN = "gitlab-public-token-for-tests";

const digest = (algorithm, data) => createHash(algorithm).update(data).digest("hex");
const notFound = () => new Response("404: Not Found", { status: 404 });
const forbidden = (body) => Response.json(body, { status: 403 });

/** One repository, served as GitHub and GitLab serve theirs. Its branch URLs lag until `catchUp`. */
export class Forge {
  name = "acme/app";
  isPrivate = false;
  /** What GitLab says of the project while `isPrivate`. It has three ways to keep strangers out. */
  gitlabPrivacy = { visibility: "private", repository_access_level: "enabled" };
  /** Of GitHub's classic token, and of GitLab's tokens. */
  scopes = { github: ["repo"], gitlab: ["api"] };
  /** What the tokens' account is to the repository. A fine-grained token does nothing for a collaborator. */
  affiliation = "owner";
  /** When set, makes every answer. */
  outage = undefined;
  /** Whether a branch's URL goes on serving the old commit after a push. */
  lags = false;
  commits = new Map();
  heads = new Map();
  served = new Map();
  lfs = new Map();
  pullRequest = undefined;
  /** Awaited before each answer. */
  delay = () => undefined;
  #pushes = 0;

  constructor(now = Date.now) {
    this.quotas = new Quotas(now);
  }

  /** Opens a pull request with these changes, from a new branch off today's `main`. */
  propose(changes) {
    const mergeBase = this.heads.get("main");
    this.push(changes, "proposal", { from: mergeBase });
    this.pullRequest = new PullRequest(this, "proposal", mergeBase);
    return this.pullRequest;
  }

  /** Commits `changes` (null removes a file) and returns GitHub's push payload. */
  push(changes, ref = "main", { from = this.heads.get(ref), kind = "heads" } = {}) {
    const before = this.heads.get(ref) ?? ZERO;
    const old = this.commits.get(from) ?? {};
    const files = Object.fromEntries(Object.entries({ ...old, ...changes }).filter(([, content]) => content !== null));
    const after = digest("sha1", `commit ${++this.#pushes}`);
    this.commits.set(after, files);
    this.heads.set(ref, after);
    if (!this.lags) this.catchUp();
    const paths = Object.keys(changes);
    const commit = {
      id: after,
      added: paths.filter((path) => !(path in old)),
      modified: paths.filter((path) => path in old && path in files),
      removed: paths.filter((path) => !(path in files)),
    };
    return this.payload({ ref: `refs/${kind}/${ref}`, before, after, commits: [commit], head_commit: commit });
  }

  payload(fields) {
    const pushed_at = 1_800_000_000 + this.#pushes;
    return {
      ...fields,
      repository: { full_name: this.name, default_branch: "main", private: this.isPrivate, pushed_at },
    };
  }

  catchUp() {
    this.served = new Map(this.heads);
  }

  /** Stores `content` in LFS and returns its pointer. */
  pointerTo(content) {
    const oid = digest("sha256", content);
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${content.length}\n`;
    this.lfs.set(pointer, content);
    return pointer;
  }

  #filesAt(ref) {
    const name = !ref || ref === "HEAD" ? "main" : ref.replace(/^refs\/(heads|tags)\//, "");
    return this.commits.get(this.served.get(name) ?? ref);
  }

  #find(refAndPath) {
    const segments = refAndPath.split("/");
    const readings = segments.map(
      (_, at) => this.#filesAt(segments.slice(0, at + 1).join("/"))?.[segments.slice(at + 1).join("/")],
    );
    return readings.find((content) => content !== undefined);
  }

  #serve(request, content) {
    if (content === undefined) return notFound();
    const headers = { ETag: `W/"${digest("sha1", content)}"` };
    const isCurrent = request.headers.get("If-None-Match") === headers.ETag;
    return new Response(isCurrent ? null : content, { status: isCurrent ? 304 : 200, headers });
  }

  #githubApi(request, rest, url) {
    if (!request.headers.has("User-Agent")) return new Response("User-Agent required", { status: 403 });
    const token = request.headers.get("Authorization")?.replace("Bearer ", "");
    if (token && ![GITHUB_TOKEN, GITHUB_PUBLIC_TOKEN, FINE_GRAINED_TOKEN].includes(token))
      return Response.json({ message: "Bad credentials" }, { status: 401 });
    if (rest === "rate_limit") {
      const headers = token === GITHUB_TOKEN ? { "X-OAuth-Scopes": this.scopes.github.join(", ") } : {};
      return Response.json({ rate: { limit: 5000, remaining: 4999 } }, { headers });
    }
    if (rest === "user/repos") {
      const isListed = url.searchParams.get("affiliation").split(",").includes(this.affiliation);
      return Response.json(isListed ? [{ full_name: this.name, fork: false }] : []);
    }
    const isOutsider = token === FINE_GRAINED_TOKEN && this.affiliation === "collaborator";
    if (rest === undefined || (this.isPrivate && (!token || isOutsider))) return notFound();
    if (request.method !== "GET" && rest.startsWith("issues/")) {
      if (isOutsider) return forbidden({ message: "Resource not accessible by personal access token" });
      if (!this.scopes.github.some((scope) => scope === "repo" || scope === "public_repo")) return notFound();
    }
    if (rest === "")
      return this.#serve(
        request,
        JSON.stringify({ private: this.isPrivate, visibility: this.isPrivate ? "private" : "public" }),
      );
    if (/^(user$|graphql$|pulls|compare|issues)/.test(rest))
      return token && token !== GITHUB_PUBLIC_TOKEN ? this.pullRequest.github(request, rest, url) : notFound();
    if (rest.startsWith("git/trees/")) {
      const files = this.#filesAt(rest.slice("git/trees/".length));
      return files ? Response.json({ tree: Object.keys(files).map((path) => ({ path })) }) : notFound();
    }
    const [path, ref] = [rest.slice("contents/".length), url.searchParams.get("ref") ?? "HEAD"];
    if (request.headers.get("Accept").includes("raw")) return this.#serve(request, this.#filesAt(ref)?.[path]);
    return Response.json({
      download_url: `https://media.githubusercontent.com/media/${this.name}/${ref}/${path}?token=once`,
    });
  }

  #gitlabApi(request, url) {
    const token = request.headers.get("PRIVATE-TOKEN");
    if (token && ![GITLAB_TOKEN, GITLAB_PUBLIC_TOKEN].includes(token))
      return Response.json({ message: "401 Unauthorized" }, { status: 401 });
    if (url.pathname.endsWith("/personal_access_tokens/self")) return Response.json({ scopes: this.scopes.gitlab });
    const enough = request.method === "GET" ? ["api", "read_api"] : ["api"];
    if (url.pathname.endsWith("/raw")) enough.push("read_repository");
    if (token && !this.scopes.gitlab.some((scope) => enough.includes(scope))) {
      const error_description = "The request requires higher privileges than provided by the access token.";
      return forbidden({ error: "insufficient_scope", error_description, scope: enough.join(" ") });
    }
    const merge = /\/(user)$|\/merge_requests\/\d+(.*)$/.exec(url.pathname);
    if (merge) return token === GITLAB_TOKEN ? this.pullRequest.gitlab(request, merge[1] ?? merge[2], url) : notFound();
    const [, project, path] =
      /^\/api\/v4\/projects\/([^/]+)(?:\/repository\/files\/([^/]+)\/raw)?$/.exec(url.pathname) ?? [];
    if (!project || decodeURIComponent(project) !== this.name || (this.isPrivate && !token)) return notFound();
    const open = { visibility: "public", repository_access_level: "enabled" };
    if (!path) return this.#serve(request, JSON.stringify(this.isPrivate ? this.gitlabPrivacy : open));
    const content = this.#filesAt(url.searchParams.get("ref"))?.[decodeURIComponent(path)];
    return this.#serve(request, (url.searchParams.get("lfs") === "true" && this.lfs.get(content)) || content);
  }

  async answer(request) {
    await this.delay(request);
    if (this.outage) return this.outage(request);
    const url = new URL(request.url);
    if (url.pathname.startsWith("/api/v4/")) return this.quotas.gitlab(request, () => this.#gitlabApi(request, url));
    const [prefix, rest] = decodeURIComponent(url.pathname).split(new RegExp(`/${this.name}(?:/|$)(.*)`, "is"));
    if (url.host === "api.github.com" || url.pathname.startsWith("/api/")) {
      // GitHub Enterprise Server has GraphQL beside /api/v3, and not under it.
      const endpoint =
        /^(?:\/api)?\/(graphql)$/.exec(prefix)?.[1] ?? /\/(user|user\/repos|rate_limit)$/.exec(prefix)?.[1];
      return this.quotas.api(request, () => this.#githubApi(request, rest ?? endpoint, url));
    }
    return this.quotas.raw(() => {
      if (rest === undefined || (this.isPrivate && !(prefix === "/media" && url.searchParams.has("token"))))
        return notFound();
      return this.#serve(request, prefix === "/media" ? this.lfs.get(this.#find(rest)) : this.#find(rest));
    });
  }
}
