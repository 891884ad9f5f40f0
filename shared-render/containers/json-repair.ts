/** Mends the faults that people, language models and Python leave in JSON, and that can mean only one thing. */
import { endOfString } from "./json-bounds.ts";

const REPAIR_TOKEN = /["\]}]|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|-?Infinity\b|NaN\b/g;

/** Mending stops here, to bound its memory. What is left is reported as a fault. */
const MAX_PARTS = 500_000;

export interface Repair {
  /** Its lines are where they were. */
  text: string;
  faults: Set<"comments" | "trailing commas" | "NaN or Infinity">;
}

export function repairJson(text: string): Repair {
  const faults: Repair["faults"] = new Set();
  const parts: string[] = [];
  /** The latest part that is neither a comment nor blank. */
  let lastCode = -1;
  let end = 0;
  const copyUpTo = (index: number): void => {
    const part = text.slice(end, index);
    if (part.trim() !== "") lastCode = parts.length;
    parts.push(part);
    end = index;
  };
  REPAIR_TOKEN.lastIndex = 0;
  for (let match = REPAIR_TOKEN.exec(text); match && parts.length < MAX_PARTS; match = REPAIR_TOKEN.exec(text)) {
    const { 0: token, index } = match;
    if (token === '"') {
      REPAIR_TOKEN.lastIndex = endOfString(text, index) + 1;
      continue;
    }
    copyUpTo(index);
    if (token === "]" || token === "}") {
      const code = parts[lastCode]?.trimEnd() ?? "";
      if (!code.endsWith(",")) continue;
      faults.add("trailing commas");
      parts[lastCode] = `${code.slice(0, -1)} ${parts[lastCode].slice(code.length)}`;
    } else {
      const isComment = token[0] === "/";
      faults.add(isComment ? "comments" : "NaN or Infinity");
      if (!isComment) lastCode = parts.length;
      parts.push(isComment ? token.replace(/.+/g, (line) => " ".repeat(line.length)) : "null");
      end += token.length;
    }
  }
  return { text: parts.join("") + text.slice(end), faults };
}
