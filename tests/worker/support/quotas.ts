// The rate limits that GitHub and GitLab document. The raw host's number is not published, so it is a setting of the stand-in.
const HOUR = 3_600_000;
const MINUTE = 60_000;

export class Quotas {
  apiHourly = { anonymous: 60, token: 5000 };
  rawHourly = Infinity;
  gitlabHourly = { anonymous: 60, token: 5000 };
  /** A read is one point and a write five. Past this, the answer is a 403 with no rate-limit header. */
  pointsPerMinute = 900;
  /** Requests that were turned away, by what they went to. */
  refused = { raw: 0, api: 0, gitlab: 0 };
  /** Requests that came after we had said to wait. GitHub bans for these. */
  defiant = 0;
  /** Where requests come from just now. Anonymous ones are counted by it. */
  address = 0;
  #windows = new Map();
  #now;

  constructor(now) {
    this.#now = now;
  }

  #window(key, length) {
    if (!(this.#windows.get(key)?.endsAt > this.#now()))
      this.#windows.set(key, { used: 0, endsAt: this.#now() + length });
    return this.#windows.get(key);
  }

  #refuse(kind, window, body, init) {
    this.refused[kind]++;
    if (window.hasRefused) this.defiant++;
    window.hasRefused = true;
    return new Response(body, init);
  }

  raw(answer) {
    const hour = this.#window(`raw ${this.address}`, HOUR);
    if (++hour.used <= this.rawHourly) return answer();
    const headers = { "Retry-After": String(Math.ceil((hour.endsAt - this.#now()) / 1000)) };
    return this.#refuse("raw", hour, "429: Too Many Requests", { status: 429, headers });
  }

  gitlab(request, answer) {
    const token = request.headers.get("PRIVATE-TOKEN");
    const hour = this.#window(`gitlab ${token ?? this.address}`, HOUR);
    if (++hour.used <= this.gitlabHourly[token ? "token" : "anonymous"]) return answer();
    const headers = {
      "RateLimit-Remaining": "0",
      "RateLimit-Reset": String(Math.ceil(hour.endsAt / 1000)),
      "Retry-After": String(Math.ceil((hour.endsAt - this.#now()) / 1000)),
    };
    return this.#refuse("gitlab", hour, "Retry later", { status: 429, headers });
  }

  async api(request, answer) {
    const token = request.headers.get("Authorization");
    const limit = token ? this.apiHourly.token : this.apiHourly.anonymous;
    const [hour, minute] = [
      this.#window(`hour ${token ?? this.address}`, HOUR),
      this.#window(`minute ${token ?? this.address}`, MINUTE),
    ];
    const quota = () => ({
      "X-RateLimit-Limit": String(limit),
      "X-RateLimit-Remaining": String(Math.max(0, limit - hour.used)),
      "X-RateLimit-Reset": String(Math.ceil(hour.endsAt / 1000)),
    });
    if (hour.used >= limit)
      return this.#refuse("api", hour, '{"message":"API rate limit exceeded"}', { status: 403, headers: quota() });
    minute.used += request.method === "GET" ? 1 : 5;
    if (minute.used > this.pointsPerMinute) {
      return this.#refuse("api", minute, '{"message":"You have exceeded a secondary rate limit."}', { status: 403 });
    }
    const response = await answer();
    // A 304 is free only with a token.
    if (response.status !== 304 || !token) hour.used++;
    for (const [name, value] of Object.entries(quota())) response.headers.set(name, value);
    return response;
  }
}
