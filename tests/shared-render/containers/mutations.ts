import fc from "fast-check";

/** Set `FUZZ_RUNS` and `FUZZ_SEED` for a longer search. */
export const fuzzing = (runs) => ({
  numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

const edit = fc.record({
  kind: fc.constantFrom("set", "set", "set", "flip", "flip", "insert", "remove", "repeat", "truncate"),
  // Headers are at the start, and hold most of what can go wrong.
  place: fc.noBias(fc.oneof(fc.nat(200), fc.nat(1_000_000))),
  value: fc.oneof(fc.noBias(fc.nat(255)), fc.constantFrom(0, 0x7f, 0xff, ...Buffer.from('"\n-9e#<{['))),
});

function applyEdit(bytes, { kind, place, value }) {
  const at = place % (bytes.length || 1);
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  if (kind === "truncate") return before;
  if (kind === "remove") return Buffer.concat([before, after.subarray(1 + (value % 16))]);
  if (kind === "repeat") return Buffer.concat([before, after.subarray(0, value), after]);
  const byte = kind === "flip" ? after[0] ^ (1 << (value % 8)) : value;
  return Buffer.concat([before, Buffer.of(byte), after.subarray(kind === "insert" ? 0 : 1)]);
}

export const mutationsOf = (sample) =>
  fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) => edits.reduce(applyEdit, Buffer.from(sample)));
