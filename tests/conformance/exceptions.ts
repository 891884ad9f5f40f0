const SYSTEM_EMOJI = "the reference drew the emoji from a system font, and ours is Twemoji";

/** Cases whose mismatch is not judged, because the reference drew a glyph from a system font. Their size still is. */
export const EXCEPTIONS = new Map([
  ["container/upstream-smiley-embedded-v2.png", SYSTEM_EMOJI],
  ["container/upstream-smiley-embedded-v2.svg", SYSTEM_EMOJI],
]);
