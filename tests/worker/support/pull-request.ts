// One pull request of the stand-in forge, as GitHub's and GitLab's APIs show it.
const MAX_BODY = 65_536;
const OWNER = { id: 7, login: "excaledge-bot", type: "User" };
const APP = { id: 8, login: "excaledge[bot]", type: "Bot" };

function pageOf(items, url, usualSize) {
  const size = Math.min(100, Number(url.searchParams.get("per_page") ?? usualSize));
  const start = size * (Number(url.searchParams.get("page") ?? 1) - 1);
  return Response.json(items.slice(start, start + size));
}

export class PullRequest {
  number = 12;
  isOpen = true;
  comments = [];
  /** Whether the token is an app's, and not a person's. */
  isApp = false;
  /** Old paths by new ones. */
  renames = {};
  /** Each write's method. */
  writes = [];
  /** Runs before each request is answered, and may answer in its place. */
  intercept = () => undefined;
  #nextId = 100;

  constructor(forge, branch, mergeBase) {
    Object.assign(this, { forge, branch, mergeBase });
  }

  get head() {
    return this.forge.heads.get(this.branch);
  }

  get owner() {
    return this.isApp ? APP : OWNER;
  }

  githubEvent(action = "synchronize") {
    return this.forge.payload({ action, number: this.number, pull_request: { head: { sha: this.head, repo: null } } });
  }

  gitlabEvent(attributes = { action: "open" }) {
    const project = { path_with_namespace: this.forge.name, visibility_level: this.forge.isPrivate ? 0 : 20 };
    return { object_kind: "merge_request", project, object_attributes: { iid: this.number, ...attributes } };
  }

  addComment(body, user = this.owner) {
    this.comments.push({ id: this.#nextId++, body, user, author: user, system: false });
    return this.comments.at(-1);
  }

  #files() {
    const [old, now] = [this.mergeBase, this.head].map((commit) => this.forge.commits.get(commit));
    const paths = [...new Set([...Object.keys(old), ...Object.keys(now)])];
    return paths
      .filter((path) => old[path] !== now[path] && !Object.values(this.renames).includes(path))
      .map((path) => {
        const status = this.renames[path] ? "renamed" : !(path in old) ? "added" : path in now ? "modified" : "removed";
        return { filename: path, status, previous_filename: this.renames[path] };
      });
  }

  async #change(request, id, editMethod) {
    const comment = this.comments.find((each) => String(each.id) === id);
    const isKnown =
      id === undefined ? request.method === "POST" : comment && [editMethod, "DELETE"].includes(request.method);
    if (!isKnown) return new Response(null, { status: 404 });
    this.writes.push(request.method);
    if (request.method === "DELETE") {
      this.comments.splice(this.comments.indexOf(comment), 1);
      return new Response(null, { status: 204 });
    }
    const { body } = await request.json();
    if (body.length > MAX_BODY) return new Response(null, { status: 422 });
    return Response.json(comment ? Object.assign(comment, { body }) : this.addComment(body), {
      status: comment ? 200 : 201,
    });
  }

  /** GraphQL tells of errors with status 200. */
  async #graphql(request) {
    if (request.method !== "POST") return new Response(null, { status: 404 });
    const [, field] = /^(?:query )?\{ viewer \{ (\w+) \} \}$/.exec((await request.json()).query) ?? [];
    const value = { login: this.owner.login, databaseId: this.owner.id }[field];
    return Response.json(value ? { data: { viewer: { [field]: value } } } : { errors: [{ message: "Parse error" }] });
  }

  async github(request, path, url) {
    const intercepted = await this.intercept(request);
    if (intercepted) return intercepted;
    const base = this.forge.heads.get("main");
    if (path === "graphql") return this.#graphql(request);
    if (path === "user" && this.isApp)
      return Response.json({ message: "Resource not accessible by integration" }, { status: 403 });
    if (path === "user") return Response.json(OWNER);
    if (path === `pulls/${this.number}`)
      return Response.json({ state: this.isOpen ? "open" : "closed", head: { sha: this.head }, base: { sha: base } });
    if (path.startsWith(`compare/${base}...`)) return Response.json({ merge_base_commit: { sha: this.mergeBase } });
    if (path === `pulls/${this.number}/files`) return pageOf(this.#files(), url, 30);
    if (path !== `issues/${this.number}/comments`)
      return this.#change(request, /^issues\/comments\/(\d+)$/.exec(path)?.[1] ?? "", "PATCH");
    return request.method === "GET" ? pageOf(this.comments, url, 30) : this.#change(request);
  }

  async gitlab(request, path, url) {
    const intercepted = await this.intercept(request);
    if (intercepted) return intercepted;
    if (path === "user") return Response.json(this.owner);
    if (path === "") {
      return Response.json({
        state: this.isOpen ? "opened" : "merged",
        sha: this.head,
        diff_refs: { base_sha: this.mergeBase, head_sha: this.head },
      });
    }
    if (path === "/diffs") {
      // So it is on servers before 17.11.
      if (Number(url.searchParams.get("per_page")) > 30)
        return Response.json({ message: "500 Internal Server Error" }, { status: 500 });
      const diffs = this.#files().map(({ filename, status, previous_filename }) => ({
        ...{ old_path: previous_filename ?? filename, new_path: filename },
        ...{ new_file: status === "added", deleted_file: status === "removed", renamed_file: status === "renamed" },
      }));
      return pageOf(diffs, url, 20);
    }
    if (path === "/notes" && request.method === "GET") return pageOf(this.comments, url, 20);
    return this.#change(request, path === "/notes" ? undefined : path.slice("/notes/".length), "PUT");
  }
}
