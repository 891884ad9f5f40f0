/** Streamable HTTP without sessions: each request gets a server of its own, which ends with it. */
import { createMcpHandler } from "@modelcontextprotocol/server";
import type { ToolHost } from "./host.ts";
import { createMcpServer } from "./tools.ts";

export async function answerOverHttp<Drawing>(
  request: Request,
  parsedBody: unknown,
  host: ToolHost<Drawing>,
): Promise<Response> {
  // The tools never change, and a subscription would hold the request open for ever.
  const handler = createMcpHandler(() => createMcpServer(host), { maxSubscriptions: 0, keepAliveMs: 0 });
  const response = await handler.fetch(request, { parsedBody });
  // An event stream is returned before its tool has run, and the request must keep its gate tickets until then.
  return new Response(response.body && (await response.arrayBuffer()), response);
}
