import { setFlagsFromString } from "node:v8";

/**
 * V8's defaults suit a server: it optimises whatever is warm, though a command ends before most of that pays back.
 * With these thresholds it optimises only what is hot. V8 complains of a flag that it lacks, so each names the major
 * versions known to have it: Node 20 has 11, and Node 24 has 13.
 */
const THRESHOLDS = [
  { flag: "--wasm-tiering-budget=150000000", from: 11, to: 13 },
  { flag: "--interrupt-budget=1000000", from: 11, to: 11 },
  { flag: "--invocation-count-for-maglev=2000", from: 13, to: 13 },
  { flag: "--invocation-count-for-turbofan=15000", from: 13, to: 13 },
  // A run calls few of a wasm module's functions, so each is checked when it is first called.
  { flag: "--wasm-lazy-validation", from: 11, to: 13 },
];

/** For the command only: a library must not tune its host's process. */
export function tuneForShortRun(): void {
  const version = Number.parseInt(process.versions.v8, 10);
  for (const { flag, from, to } of THRESHOLDS) if (version >= from && version <= to) setFlagsFromString(flag);
}
