/** Raise this whenever the same input would give other bytes: cached pictures are filed under it. */
export const OUTPUT_REVISION = 4;
