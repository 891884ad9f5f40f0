import { createHash } from "node:crypto";
import { PullRequest } from "./pull-request.ts";
import { Quotas } from "./quotas.ts";

export const ZERO = "0".repeat(40);
export const GITHUB_TOKEN = "github-token-for-tests";
/** It has been given too much access by mistake: it reads the private repository too. */
export const GITHUB_PUBLIC_TOKEN = "github-public-token-for-tests";
export const GITLAB_TOKEN = "gitlab-token-for-tests";

const digest = (algorithm, data) => createHash(algorithm).update(data).digest("hex");
const notFound = () => new Response("404: Not Found", { status: 404 });

/** One repository, served as GitHub and GitLab serve theirs. Its branch URLs lag until `catchUp`. */
export class Forge {
  name = "acme/app";
  isPrivate = false;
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
    if (token && ![GITHUB_TOKEN, GITHUB_PUBLIC_TOKEN].includes(token))
      return new Response("Bad credentials", { status: 401 });
    if (rest === "rate_limit") return Response.json({ rate: { limit: 5000, remaining: 4999 } });
    if (rest === undefined || (this.isPrivate && !token)) return notFound();
    if (rest === "")
      return this.#serve(
        request,
        JSON.stringify({ private: this.isPrivate, visibility: this.isPrivate ? "private" : "public" }),
      );
    if (/^(user$|graphql$|pulls|compare|issues)/.test(rest))
      return token === GITHUB_TOKEN ? this.pullRequest.github(request, rest, url) : notFound();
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
    const merge = /\/(user)$|\/merge_requests\/\d+(.*)$/.exec(url.pathname);
    const hasToken = request.headers.get("PRIVATE-TOKEN") === GITLAB_TOKEN;
    if (merge) return hasToken ? this.pullRequest.gitlab(request, merge[1] ?? merge[2], url) : notFound();
    if (url.pathname.endsWith("/personal_access_tokens/self"))
      return hasToken ? Response.json({ scopes: ["api"] }) : new Response(null, { status: 401 });
    const [, project, path] =
      /^\/api\/v4\/projects\/([^/]+)\/repository\/files\/([^/]+)\/raw$/.exec(url.pathname) ?? [];
    const mayRead = !this.isPrivate || hasToken;
    if (!project || decodeURIComponent(project) !== this.name || !mayRead) return notFound();
    const content = this.#filesAt(url.searchParams.get("ref"))?.[decodeURIComponent(path)];
    return this.#serve(request, (url.searchParams.get("lfs") === "true" && this.lfs.get(content)) || content);
  }

  async answer(request) {
    await this.delay(request);
    if (this.outage) return this.outage(request);
    const url = new URL(request.url);
    if (url.pathname.startsWith("/api/v4/")) return this.#gitlabApi(request, url);
    const [prefix, rest] = decodeURIComponent(url.pathname).split(new RegExp(`/${this.name}(?:/|$)(.*)`, "is"));
    if (url.host === "api.github.com" || url.pathname.startsWith("/api/")) {
      // GitHub Enterprise Server has GraphQL beside /api/v3, and not under it.
      const endpoint = /^(?:\/api)?\/(graphql)$/.exec(prefix)?.[1] ?? /\/(user|rate_limit)$/.exec(prefix)?.[1];
      return this.quotas.api(request, () => this.#githubApi(request, rest ?? endpoint, url));
    }
    return this.quotas.raw(() => {
      if (rest === undefined || (this.isPrivate && !(prefix === "/media" && url.searchParams.has("token"))))
        return notFound();
      return this.#serve(request, prefix === "/media" ? this.lfs.get(this.#find(rest)) : this.#find(rest));
    });
  }
}
