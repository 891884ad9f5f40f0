import ipaddr from "ipaddr.js";
import { Problem } from "../problem.ts";
import type { Server } from "../variables.ts";

export interface AddressRules {
  /** Where this service is reached. */
  ownUrl: string;
  allowedHosts: string[] | undefined;
  /** Whether the URL leads into a repository that this deployment does not read. */
  isInForeignRepository(url: URL): boolean;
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
export function isLocal(name: string): boolean {
  const address = name.replace(/^\[|\]$/g, "");
  // The library finds out that a name is no address by throwing, which is slow.
  if (!/^\d|:/.test(address) || !ipaddr.isValid(address)) return LOCAL_NAME.test(name);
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

function isCustomServer(url: URL, server?: Server): boolean {
  return server?.isCustom === true && url.origin === new URL(server.url).origin;
}

/** Only a host that the operator named may have a private address. */
export function mayBePrivate({ allowedHosts }: AddressRules, url: URL, server?: Server): boolean {
  return allowedHosts ? isListed(url, allowedHosts) : isCustomServer(url, server);
}

export function addressRefused(url: URL, objection: string): Problem {
  return new Problem("url-refused", `The URL ${url.host ? `on ${url.host}` : url.protocol} is refused: ${objection}.`);
}

function refusalReason(rules: AddressRules, url: URL, server?: Server): string | undefined {
  const { ownUrl, allowedHosts } = rules;
  if (url.protocol !== "https:" && url.protocol !== "http:") return "it is not an HTTPS URL";
  if (url.username || url.password) return "it holds a user name or password";
  const own = new URL(ownUrl);
  if (nameOf(url) === nameOf(own) && url.port === own.port) return "it is this service's own host";
  // A request for a configured server is one of our own, for a repository that was checked by name.
  if (!server && rules.isInForeignRepository(url)) return "its repository is not in ALLOWED_REPOSITORIES";
  if (allowedHosts) return isListed(url, allowedHosts) ? undefined : "its host is not in ALLOWED_HOSTS";
  if (isCustomServer(url, server)) return undefined;
  if (isLocal(nameOf(url))) return "it is a private or local address";
  return url.protocol === "https:" ? undefined : "it is not an HTTPS URL";
}

/** Throws unless the Worker may send a request to `url`. `server` is the configured server that it is meant for. */
export function guardAddress(rules: AddressRules, url: URL, server?: Server): void {
  const objection = refusalReason(rules, url, server);
  if (objection) throw addressRefused(url, objection);
}
