// Usage: npm run golden:record
// Records the hashes of today's output. It refuses to change one under an unchanged revision.
import { writeFileSync } from "node:fs";
import {
  changedUnderOneVersion,
  currentHashes,
  formatHashes,
  HASHES_PATH,
  RAISE_REVISION,
  recordedHashes,
} from "./hashes.ts";

const current = await currentHashes();
const changed = changedUnderOneVersion(recordedHashes(), current);
if (changed.length > 0) {
  console.error(`${RAISE_REVISION}:\n${changed.join("\n")}`);
  process.exit(1);
}
writeFileSync(HASHES_PATH, formatHashes(current));
