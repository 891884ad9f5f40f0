/**
 * A `fetch` for a machine that has a private network. A public name can resolve to a private address, and to another
 * one a moment later. So the check is made in the connection's own lookup, on the addresses that it will use.
 */
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import * as http from "node:http";
import * as https from "node:https";
import type { LookupFunction } from "node:net";
import { Readable } from "node:stream";
import { addressRefused, isLocal } from "../../worker/outbound/address-guard.ts";
import type { Send } from "../../worker/outbound/fetcher.ts";

const BODILESS_STATUSES = [204, 205, 304];

export type Resolve = (name: string) => Promise<LookupAddress[]>;

export function checkedLookup(url: URL, mayBePrivate: boolean, resolve: Resolve): LookupFunction {
  const addressesOf = async (name: string): Promise<LookupAddress[]> => {
    const addresses = await resolve(name);
    if (mayBePrivate || !addresses.some(({ address }) => isLocal(address))) return addresses;
    throw addressRefused(url, "its name leads to a private or local address");
  };
  return (name, { all }, answer) => {
    addressesOf(name).then(
      (addresses) => (all ? answer(null, addresses) : answer(null, addresses[0].address, addresses[0].family)),
      (error) => answer(error, []),
    );
  };
}

function toResponse(incoming: http.IncomingMessage): Response {
  const status = incoming.statusCode ?? 0;
  const headers = Object.entries(incoming.headersDistinct).map(([name, values = []]): [string, string] => [
    name,
    values.join(", "),
  ]);
  if (!BODILESS_STATUSES.includes(status))
    return new Response(Readable.toWeb(incoming) as ReadableStream, { status, headers });
  incoming.resume();
  return new Response(null, { status, headers });
}

export function guardedFetch(resolve: Resolve = (name) => lookup(name, { all: true })): Send {
  // A kept connection skips the lookup, so one that was allowed to be private must not serve a request that is not.
  const agents = new Map<string, http.Agent>();
  return (href, { method, headers, body, signal }, { mayBePrivate }) =>
    new Promise((respond, reject) => {
      const url = new URL(href);
      const { request, Agent } = url.protocol === "https:" ? https : http;
      const pool = `${url.protocol} ${mayBePrivate}`;
      const agent = agents.get(pool) ?? new Agent({ keepAlive: true, timeout: 5000 });
      agents.set(pool, agent);
      const options = { method, agent, headers: headers as Record<string, string>, signal: signal ?? undefined };
      const outgoing = request(url, { ...options, lookup: checkedLookup(url, mayBePrivate, resolve) });
      outgoing.on("error", reject).on("response", (incoming) => {
        try {
          respond(toResponse(incoming));
        } catch (error) {
          outgoing.destroy(error as Error);
          reject(error);
        }
      });
      outgoing.end((body as string | undefined) ?? undefined);
    });
}
