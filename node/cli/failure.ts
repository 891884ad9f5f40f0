import { getSystemErrorMap } from "node:util";

/** The command line itself is wrong. */
export class UsageError extends Error {}

/** A system error in words, without its code, call and path. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  const description = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return description ? `${description[0].toUpperCase()}${description.slice(1)}.` : error.message;
}

/** Runs `work`, and puts `subject` in front of the message of a failure. */
export async function concerning<Result>(subject: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`${subject}: ${causeOf(error)}`, { cause: error });
  }
}
