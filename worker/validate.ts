import * as v from "valibot";
import { Problem } from "./problem.ts";

/** Parses `given`, or throws a problem that names the first bad field. It never quotes a value. */
export function validate<Value>(schema: v.GenericSchema<unknown, Value>, given: unknown, what: string): Value {
  const result = v.safeParse(schema, given, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = v.getDotPath(issue);
  if (field === null) throw new Problem("bad-request", `${what} must be a JSON object.`);
  if (issue.input === undefined) throw new Problem("bad-request", `${what} lacks "${field}".`);
  const takes = issue.kind === "schema" ? `: it takes ${issue.expected}` : "";
  throw new Problem("bad-request", `${what} has a bad "${field}"${takes}.`);
}

export function parseJson(text: Uint8Array | string, what: string): unknown {
  try {
    return JSON.parse(typeof text === "string" ? text : new TextDecoder().decode(text));
  } catch {
    throw new Problem("bad-request", `${what} is not JSON.`);
  }
}
