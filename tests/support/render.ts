import { nodeHost } from "../../node/host.ts";
import { createRenderer, LOCAL_LIMITS, readDocument, resolveOptions } from "../../shared-render/index.ts";

/** From any input to a result, as the hosts do it. */
export async function renderScene(input, options = {}, { limits = LOCAL_LIMITS, host = nodeHost, fonts } = {}) {
  return createRenderer(host, limits).render({ ...readDocument(input, limits), fonts }, resolveOptions(options));
}
