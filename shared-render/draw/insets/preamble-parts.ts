/** A preamble is parsed again for each formula, so a formula gets only the definitions that it needs. */

/** The command that starts a definition, with the name that it defines. Or else an escape, or a brace. */
const TOKEN =
  /\\(?:(?:re)?new(?:command|environment)|providecommand|DeclareMathOperator|def|let)\b\*?\s*\{?\s*(\\?[a-z]+)|\\.|[{}]/gis;

interface Part {
  /** Empty for what stands before the first definition. */
  name: string;
  source: string;
}

function partsOf(preamble: string): Part[] {
  const starts = [{ name: "", index: 0 }];
  let depth = 0;
  for (const { 0: token, 1: name, index } of preamble.matchAll(TOKEN)) {
    if (name && depth === 0) starts.push({ name, index });
    if (name ? token.includes("{") : token === "{") depth++;
    if (token === "}") depth--;
  }
  return starts.map(({ name, index }, at) => ({ name, source: preamble.slice(index, starts[at + 1]?.index) }));
}

/** Other kinds of statement go with the definition before them, and must never be dropped. */
function hasOtherStatement({ source }: Part): boolean {
  return /.\\(?:new|renew|Declare|define|mathtoolsset|require)/is.test(source);
}

export function definitionsFor(tex: string, preamble: string): string {
  const parts = partsOf(preamble);
  const needed = new Set(parts.filter((part) => part.name === "" || hasOtherStatement(part)));
  const users = [tex, ...[...needed].map(({ source }) => source)];
  for (const user of users) {
    const names = new Set(user.match(/\\?[a-z]+/gi));
    for (const part of parts.filter((each) => !needed.has(each) && names.has(each.name))) {
      needed.add(part);
      users.push(part.source);
    }
  }
  return parts
    .filter((part) => needed.has(part))
    .map(({ source }) => source)
    .join("");
}
