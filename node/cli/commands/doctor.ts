import { checkDeployment } from "../../doctor/index.ts";
import { type Command, expectUrl, FAILURE, type Invocation, SUCCESS } from "../command.ts";
import { printLines } from "../terminal.ts";

const STATE_WIDTH = 9;

async function doctor(invocation: Invocation): Promise<number> {
  const url = expectUrl(invocation, "doctor the service's URL");
  let status = SUCCESS;
  for await (const { name, state, detail, remedy } of checkDeployment(url, process.env)) {
    printLines([
      `${state.padEnd(STATE_WIDTH)}${name}: ${detail}`,
      ...(remedy ? [" ".repeat(STATE_WIDTH) + remedy] : []),
    ]);
    if (state === "failed") status = FAILURE;
  }
  return status;
}

export const command: Command = {
  head: `Checks a live deployment from end to end, and says how to mend each failure.

Usage:
  excaledge doctor <url>

Storage, the queue and the tokens are checked when API_TOKEN, WEBHOOK_SECRET or URL_SIGNING_KEY is in the environment.`,
  examples: "  API_TOKEN=secret excaledge doctor https://draw.example.com",
  flags: {},
  run: doctor,
};
