import { splitExtension } from "../extension.ts";
import type { AppContext } from "./context.ts";

/** The path below the app's own prefix, still percent-encoded. */
export function ownPath(c: AppContext): string {
  const { origin, pathname } = new URL(c.req.url);
  return (origin + pathname).slice(c.var.baseUrl.length);
}

/** The format of `/render.svg` or `/diff.png`, if the path names one. */
export function formatInPath(c: AppContext, allowed: readonly string[]): string | undefined {
  const path = ownPath(c);
  return path.includes(".") ? splitExtension(path, allowed).extension : undefined;
}

export function isBadgeRoute(c: AppContext): boolean {
  return /^\/(?:badge\/|static\/v1)/.test(ownPath(c));
}
