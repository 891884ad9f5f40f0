// Puts what a release stored back into a service.
import { Buffer } from "node:buffer";

export function putStored(service, { key, json, base64, metadata }) {
  return service.env.STORE.put(key, json ? JSON.stringify(json) : Buffer.from(base64, "base64"), { metadata });
}

export async function putCached(service, { url, headers, base64 }) {
  const cache = await caches.open(service.cacheName);
  await cache.put(url, new Response(Buffer.from(base64, "base64"), { headers }));
}

export async function routesOf(service) {
  const { paths } = await (await service.get("/openapi.json")).json();
  return Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map((method) => `${method} ${path}`));
}
