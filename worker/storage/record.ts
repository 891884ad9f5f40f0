import { isObject } from "../../shared-render/index.ts";

/** Written into everything that outlives a request: KV values, cache entries and queue messages. */
const FORMAT_VERSION = 1;

export function withFormatVersion<Value extends object>(record: Value): Value & { formatVersion: number } {
  return { ...record, formatVersion: FORMAT_VERSION };
}

/** The record, unless it is absent or another release wrote it in a format that this one cannot read. */
export function readVersioned<Value>(stored: unknown): Value | undefined {
  if (!isObject(stored)) return undefined;
  const { formatVersion, ...record } = stored;
  return formatVersion === FORMAT_VERSION ? (record as Value) : undefined;
}
