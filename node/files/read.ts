import { readFileSync, statSync } from "node:fs";
import { inputTooLarge, type Limits } from "../../shared-render/index.ts";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Never reads a pipe or a device, since that could wait for ever. */
export function readFileWithin(path: string, limits: Limits): Buffer {
  if (!isFile(path)) throw new Error(`There is no file ${path}.`);
  if (statSync(path).size > limits.inputBytes) throw inputTooLarge(limits);
  return readFileSync(path);
}
