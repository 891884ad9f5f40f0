/** Keeps wrangler from fetching `cf.json`, sending metrics or looking for an update (which its banner does). */
export const OFFLINE = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
};
