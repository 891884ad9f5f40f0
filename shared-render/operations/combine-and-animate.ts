/** Few runs combine or animate, so the code for that is loaded when it is called. */
export const combine: typeof import("./combine.ts").combine = async (...args) =>
  (await import("./combine.ts")).combine(...args);

export const animateDiff: typeof import("./animate.ts").animateDiff = async (...args) =>
  (await import("./animate.ts")).animateDiff(...args);
