import ipaddr from "ipaddr.js";
import { Problem } from "../problem.ts";
import type { Server } from "../variables.ts";

export interface AddressRules {
  /** Where this service is reached. */
  ownUrl: string;
  allowedHosts: string[] | undefined;
}

/** Names that are reserved for, or by custom mean, a local network. */
const LOCAL_NAME = /^[^.]*$|\.(localhost|localdomain|local|internal|intranet|private|corp|home|lan|arpa)$/;

function nameOf(url: URL): string {
  return url.hostname.replace(/\.+$/, "");
}

function portOf(url: URL): string {
  return url.port || (url.protocol === "https:" ? "443" : "80");
}

/** The URL parser has already rewritten octal, hex and short forms of an address. */
function isLocal(name: string): boolean {
  const address = name.replace(/^\[|\]$/g, "");
  if (!ipaddr.isValid(address)) return LOCAL_NAME.test(name);
  const parsed = ipaddr.process(address);
  // Only 2000::/3 is global; the rest has forms that wrap an IPv4 address.
  const isGlobal = parsed.kind() === "ipv4" || parsed.toByteArray()[0] >> 5 === 1;
  return !isGlobal || parsed.range() !== "unicast";
}

function isListed(url: URL, hosts: string[]): boolean {
  const names = [nameOf(url), `${nameOf(url)}:${portOf(url)}`];
  return hosts.some((host) =>
    names.some((name) => (host.startsWith("*.") ? name.endsWith(host.slice(1)) : name === host)),
  );
}

function objectionTo({ ownUrl, allowedHosts }: AddressRules, url: URL, server?: Server): string | undefined {
  if (url.protocol !== "https:" && url.protocol !== "http:") return "it is not an HTTPS URL";
  if (url.username || url.password) return "it holds a user name or password";
  const own = new URL(ownUrl);
  if (nameOf(url) === nameOf(own) && url.port === own.port) return "it is this service's own host";
  if (allowedHosts) return isListed(url, allowedHosts) ? undefined : "its host is not in ALLOWED_HOSTS";
  if (server?.isCustom && url.origin === new URL(server.url).origin) return undefined;
  if (isLocal(nameOf(url))) return "it is a private or local address";
  return url.protocol === "https:" ? undefined : "it is not an HTTPS URL";
}

/** Throws unless the Worker may send a request to `url`. `server` is the configured server that it is meant for. */
export function guardAddress(rules: AddressRules, url: URL, server?: Server): void {
  const objection = objectionTo(rules, url, server);
  if (!objection) return;
  throw new Problem("url-refused", `The URL ${url.host ? `on ${url.host}` : url.protocol} is refused: ${objection}.`);
}
