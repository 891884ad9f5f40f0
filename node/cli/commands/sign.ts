import { quote } from "../../../shared-render/index.ts";
import { signUrl } from "../../../worker/signing.ts";
import { type Command, expectUrl, type Invocation } from "../command.ts";
import { UsageError } from "../failure.ts";
import { printLines } from "../terminal.ts";

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

function parseExpiry(text: string): Date {
  const [, count, unit] = /^(\d+)([smhdw])$/.exec(text) ?? [];
  const isDate = /^\d{4}-\d\d-\d\d/.test(text);
  const expires = new Date(isDate ? text : Date.now() + Number(count) * SECONDS[unit] * 1000);
  if (Number.isNaN(expires.getTime())) {
    throw new UsageError(`--expires takes a duration such as 12h or a date such as 2030-01-31, not ${quote(text)}.`);
  }
  if (expires.getTime() <= Date.now()) throw new UsageError(`--expires ${text} is not in the future.`);
  return expires;
}

async function sign(invocation: Invocation): Promise<void> {
  const url = expectUrl(invocation, "sign one URL");
  // Never a flag: other users of a machine can read a process's arguments.
  const key = process.env.URL_SIGNING_KEY;
  if (!key) throw new UsageError("Set the environment variable URL_SIGNING_KEY to the Worker's key of that name.");
  const expiry = invocation.flags.get("expires");
  printLines([await signUrl(url, key, { expires: expiry === undefined ? undefined : parseExpiry(expiry) })]);
}

export const command: Command = {
  head: `Signs a URL of your Worker, so that it may show a file of a private repository.

Usage:
  excaledge sign <url> [--expires when]

The key is read from the environment variable URL_SIGNING_KEY, and must be the Worker's.`,
  examples: "  excaledge sign --expires 30d 'https://draw.example.com/gh/acme/app/flow.excalidraw.svg?theme=dark'",
  flags: {
    expires: { value: "when", description: "A duration such as 90m, 12h or 30d, or a date such as 2030-01-31" },
  },
  run: sign,
};
