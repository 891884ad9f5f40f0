// Whether a process keeps more memory the more it has rendered, for each kind of input.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { KINDS } from "../support/every-kind.ts";

const COUNT = 300;
/** Above what V8 itself adds, as it goes on compiling. */
const MAX_KILOBYTES_PER_INPUT = 3;

export function soak() {
  return Object.keys(KINDS).map((kind) => {
    const args = ["--expose-gc", join(import.meta.dirname, "soak-process.ts"), kind, String(COUNT)];
    const [warm, later] = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
    return {
      measure: `${kind}, KB kept for each of ${COUNT} more`,
      value: (later - warm) / COUNT / 1000,
      atMost: MAX_KILOBYTES_PER_INPUT,
    };
  });
}
