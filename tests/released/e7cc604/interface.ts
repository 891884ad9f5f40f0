// Reads what a built command offers, as its users find it.
import { execFileSync } from "node:child_process";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

/** Each spelling of each flag in a command's help, with each of its choices, or with `VALUE`. */
export function flagsOf(command, name) {
  const help = execFileSync(process.execPath, [command, name, "--help"].filter(Boolean), { encoding: "utf8" });
  return [...help.matchAll(/^ +(?:(-\w), )?(--[\w-]+)(?: <([^>]+)>)?/gm)].flatMap(([, short, long, value]) => {
    const values = value?.includes("|") && !value.startsWith("path") ? value.split("|") : [value && "VALUE"];
    return [...(short ? [`${short} is ${long}`] : []), ...values.map((each) => [long, each].filter(Boolean).join(" "))];
  });
}

/** Each argument of each MCP tool. */
export async function toolArgumentsOf(command, folder) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args: [command, "mcp", folder] }));
  const { tools } = await client.listTools().finally(() => client.close());
  return tools.flatMap(({ name, inputSchema }) => Object.keys(inputSchema.properties).map((key) => `${name} ${key}`));
}
