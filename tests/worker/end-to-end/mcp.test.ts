// The SDK is loaded late, which a bundler can get wrong, so each real host is asked over real HTTP.
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { expect, onTestFinished, test } from "vitest";
import { HOSTS } from "../support/dev-server.ts";

test.each(Object.keys(HOSTS))("/mcp renders on %s", { timeout: 120_000 }, async (host) => {
  const server = await HOSTS[host]();
  onTestFinished(() => server.stop());
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`)));
  const scene = [{ type: "text", x: 0, y: 0, text: "faint", strokeColor: "#eee" }];
  const { content } = await client.callTool({ name: "render", arguments: { scene } });
  await client.close();
  expect(content).toMatchObject([{ mimeType: "image/png" }, { text: expect.stringContaining("low-contrast") }]);
});
