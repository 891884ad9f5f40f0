/** How a repository's file is spelt in our own URLs. */
import { quote } from "../../shared-render/index.ts";
import { Problem } from "../problem.ts";
import type { Forge } from "./forge.ts";
import { checkFile, decodeSegments, encodePath, type RepositoryFile } from "./repository-file.ts";

/**
 * Reads what follows the forge's prefix, still percent-encoded and without the output's extension.
 *
 * @example parseFileRoute(github, "acme/app@v2/docs/flow.excalidraw")
 */
export function parseFileRoute(forge: Forge, encodedPath: string, refParameter?: string): RepositoryFile {
  const parts = forge.splitRoute(decodeSegments(encodedPath));
  const path = parts.path.join("/");
  if (path === "") {
    throw new Problem("bad-request", `The path must be /${forge.routePrefix}/{owner}/{repo}[@{ref}]/{path}.{ext}.`);
  }
  const [name, ...afterName] = parts.repository.join("/").split("@");
  const refInPath = afterName.length > 0 ? afterName.join("@") : undefined;
  if (refInPath !== undefined && refParameter && refInPath !== refParameter) {
    throw new Problem("bad-request", `The path names the ref ${quote(refInPath)}, and ref= another. Give only one.`);
  }
  return checkFile(forge, { name, ref: refInPath ?? (refParameter || "HEAD"), path });
}

/** The path of the file's route, without a leading slash or the output's extension. */
export function routeOf({ routePrefix, pathMarker }: Forge, { name, ref, path }: RepositoryFile): string {
  const at = ref === "HEAD" ? "" : `@${encodeURIComponent(ref)}`;
  return `${routePrefix}/${encodePath(name)}${at}/${pathMarker}${encodePath(path)}`;
}
