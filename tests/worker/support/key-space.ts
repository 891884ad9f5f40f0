/**
 * The namespace under a prefix of its own. A key takes one write a second, as Cloudflare documents. Others report the
 * same of deletions, which `limited` can add.
 */
export function ownKeySpace(kv, now = Date.now, limited = ["put"]) {
  const prefix = `${crypto.randomUUID().slice(0, 8)}/`;
  const space = { list: (options = {}) => kv.list({ prefix: prefix + (options.prefix ?? "") }) };
  const changedAt = new Map();
  for (const name of ["get", "getWithMetadata", "put", "delete"]) {
    space[name] = async (key, ...rest) => {
      if (limited.includes(name)) {
        if (now() - changedAt.get(key) < 1000)
          throw new Error(`KV ${name.toUpperCase()} failed: 429 Too Many Requests`);
        changedAt.set(key, now());
      }
      return kv[name](prefix + key, ...rest);
    };
  }
  return space;
}
