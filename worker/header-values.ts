/** Proxies refuse long headers. */
const MAX_CHARACTERS = 3000;
const OVERFLOW = /^(\d+) more warnings\.$/;

/** As many warnings as fit a header. The rest end in a count, as the renderer's own lists do. */
export function fitWarnings(warnings: readonly string[]): string[] {
  const kept: string[] = [];
  let room = MAX_CHARACTERS;
  let leftOut = 0;
  for (const warning of new Set(warnings)) {
    const counted = OVERFLOW.exec(warning);
    room -= asciiJson(warning).length + 1;
    if (counted || room < 0) leftOut += Number(counted?.[1] ?? 1);
    else kept.push(warning);
  }
  return leftOut === 0 ? kept : [...kept, `${leftOut} more warnings.`];
}

/** JSON in ASCII, as a header needs it. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
