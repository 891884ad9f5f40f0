/** The rules' names, which stay as they are. They are apart from the rules, so that checking an option loads none. */
import { quote, RenderError } from "../errors.ts";

export const RULE_NAMES = [
  "text-overflow",
  "word-broken",
  "text-overlap",
  "text-crossed",
  "text-hidden",
  "shape-overlap",
  "arrow-through-shape",
  "arrow-detached",
  "arrow-loose",
  "dead-reference",
  "duplicate-id",
  "unusable-element",
  "low-contrast",
  "small-text",
  "stray-element",
  "editor-drops",
  "editor-refuses",
  "cut-off",
] as const;

export type RuleName = (typeof RULE_NAMES)[number];

/** Checks the `ignore` option, which is a list or names with commas between them. */
export function resolveRules(ignore: unknown): RuleName[] {
  const names = [ignore ?? []].flat().flatMap((each) => (typeof each === "string" ? each.split(",") : [each]));
  const ignored = names.map((name) => (typeof name === "string" ? name.trim() : name)).filter((name) => name !== "");
  for (const name of ignored) {
    if (RULE_NAMES.some((known) => known === name)) continue;
    throw new RenderError("bad-option", `There is no rule ${quote(name)}. The rules are ${RULE_NAMES.join(", ")}.`);
  }
  return RULE_NAMES.filter((name) => ignored.includes(name));
}
