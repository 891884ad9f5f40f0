/** Requests to the deployment that is being checked. */
const TIMEOUT_MILLISECONDS = 30_000;

/** What is wrong, and how to mend it. */
export class CheckFailure extends Error {
  readonly remedy: string;

  constructor(message: string, remedy: string) {
    super(message);
    this.remedy = remedy;
  }
}

export const OBJECTS_REMEDY =
  'The log has the cause, under "render object". A spent daily quota returns at 00:00 UTC. Check that the Worker exports RenderObject. If the objects are stopped for their CPU, move to the paid plan.';
const PLAN_REMEDY =
  "The free plan gives a Worker 10 ms of CPU. Bind RENDERERS as wrangler.toml does and deploy again, or move to the paid plan.";

/** By the service's error code. */
const REMEDIES: Record<string, string> = {
  internal:
    "The log has the cause. If it names fonts/, deploy with `npm run deploy`, which builds and uploads the fonts.",
  misconfigured: "Correct that setting, and deploy or start again.",
  "feature-off": "Add what it names, and deploy or start again.",
  unauthorized: "Set API_TOKEN and WEBHOOK_SECRET here to the deployment's values.",
  "bad-signature": "Set URL_SIGNING_KEY here to the deployment's value.",
  "rate-limited": "Wait a minute, or set API_TOKEN here, which lifts the limit.",
  "storage-unavailable": "Check the STORE binding and KV's daily quota, or that the --data folder can be written.",
  "limit-exceeded": "A LIMIT_… variable is too low for even a small drawing. Raise or remove it.",
  busy: "Try again when the service has less to do.",
};

async function checkFailureOf(response: Response, hasObjects: boolean): Promise<CheckFailure> {
  const { status, headers } = response;
  const text = await response.text();
  const code = headers.get("X-Error-Code");
  if (code && text.startsWith("{"))
    return new CheckFailure(JSON.parse(text).detail, REMEDIES[code] ?? "See the service's log.");
  if (/\b1102\b/.test(text)) {
    return new CheckFailure(
      "Cloudflare stopped the Worker for its CPU or memory (error 1102).",
      hasObjects ? OBJECTS_REMEDY : PLAN_REMEDY,
    );
  }
  if (headers.has("Location")) {
    return new CheckFailure(
      `It redirects to ${headers.get("Location")?.split("?")[0]}.`,
      "Give that address. If it is a login, GitHub's proxy cannot pass it: take the service out from behind it.",
    );
  }
  return new CheckFailure(
    `Something other than excaledge answered with status ${status}.`,
    "Check the URL, with any prefix that the app is mounted under, and any proxy before it.",
  );
}

/** Gives a success, and throws a `CheckFailure` for anything else. */
export async function ask(url: string, init: RequestInit = {}, hasObjects: boolean = false): Promise<Response> {
  const response = await fetch(url, {
    ...init,
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
  }).catch((error) => {
    const cause = error.cause?.code ?? error.cause?.message ?? error.message;
    throw new CheckFailure(
      `It could not be reached (${cause}).`,
      "Check the URL, and that the service is deployed or running.",
    );
  });
  if (!response.ok) throw await checkFailureOf(response, hasObjects);
  return response;
}
