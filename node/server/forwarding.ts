/** Who is asking, and at which address. Anyone can send forwarding headers, so only a trusted proxy's count. */
import ipaddr from "ipaddr.js";
import { quote } from "../../shared-render/index.ts";

export type IsTrusted = (address: string) => boolean;

/** Takes addresses and ranges, such as `10.0.0.0/8`. */
export function trustedProxies(entries: readonly string[]): IsTrusted {
  const ranges = entries.map((entry) => {
    const range = entry.includes("/") ? entry : `${entry}/${entry.includes(":") ? 128 : 32}`;
    if (!ipaddr.isValidCIDR(range))
      throw new Error(`TRUSTED_PROXIES takes addresses or ranges such as 10.0.0.0/8, not ${quote(entry)}.`);
    return ipaddr.parseCIDR(range);
  });
  return (address) => {
    const parsed = ipaddr.isValid(address) ? ipaddr.process(address) : undefined;
    return ranges.some((range) => parsed?.kind() === range[0].kind() && parsed.match(range));
  };
}

function entriesOf(headers: Headers, name: string): string[] {
  return (
    headers
      .get(name)
      ?.split(",")
      .map((entry) => entry.trim()) ?? []
  );
}

/** The request as Cloudflare would hand it to the app: with its public URL, and the client in `CF-Connecting-IP`. */
export function toPublicRequest(request: Request, peer: string, isTrusted: IsTrusted): Request {
  const headers = new Headers(request.headers);
  const url = new URL(request.url);
  // Each proxy appends its own peer. Addresses left of the last untrusted hop can be forged.
  const hops = [...entriesOf(headers, "X-Forwarded-For"), peer];
  const client = hops.findLast((hop) => !isTrusted(hop)) ?? hops[0];
  headers.set("CF-Connecting-IP", ipaddr.process(ipaddr.isValid(client) ? client : peer).toString());
  if (isTrusted(peer)) {
    const [protocol, host] = ["X-Forwarded-Proto", "X-Forwarded-Host"].map((name) => entriesOf(headers, name).at(-1));
    if (protocol === "https") url.protocol = protocol;
    if (host) Object.assign(url, { port: "", host });
  }
  const body = request.method === "GET" || request.method === "HEAD" ? undefined : request.body;
  return new Request(url, { method: request.method, headers, body, duplex: "half" } as RequestInit);
}
