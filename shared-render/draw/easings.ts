/** The standard easing functions by their usual names, such as `easeInOutSine`. Custom pens name them. */
type Easing = (progress: number) => number;

const OVERSHOOT = 1.70158;

function back(overshoot: number): Easing {
  return (t) => t * t * (t + overshoot * (t - 1));
}

function elastic(period: number): Easing {
  return (t) => (t === 0 ? 0 : 2 ** (10 * t - 10) * Math.cos((2 * Math.PI * (t - 1)) / period));
}

/** Parabolic hops, each half as wide and a quarter as high as the next. The last ends at its top. */
function bounce(t: number): number {
  const time = 2.75 * t;
  const hops = [0.125, 0.5, 1.25, 2.75].map((top, index) => 4 ** (index - 3) - (time - top) ** 2);
  return Math.max(...hops);
}

const EASE_IN: Record<string, Easing> = {
  Quad: (t) => t ** 2,
  Cubic: (t) => t ** 3,
  Quart: (t) => t ** 4,
  Quint: (t) => t ** 5,
  Sine: (t) => 1 - Math.cos((t * Math.PI) / 2),
  Expo: (t) => (t === 0 ? 0 : 2 ** (10 * t - 10)),
  Circ: (t) => 1 - Math.sqrt(Math.max(0, 1 - t * t)),
  Back: back(OVERSHOOT),
  Elastic: elastic(0.3),
  Bounce: bounce,
};

/** Where a curve eases both ways, each half of these is tuned to look like the whole. */
const HALVES: Record<string, Easing> = { Back: back(OVERSHOOT * 1.525), Elastic: elastic(0.45) };

/** Any other name is linear. */
export function easingNamed(name: string): Easing {
  const [, way, curve = ""] = /^ease(InOut|In|Out)([A-Z][a-z]+)$/.exec(name) ?? [];
  const easeIn = EASE_IN[curve];
  if (!easeIn) return (t) => t;
  if (way === "In") return easeIn;
  if (way === "Out") return (t) => 1 - easeIn(1 - t);
  const half = HALVES[curve] ?? easeIn;
  return (t) => (t < 0.5 ? half(2 * t) / 2 : 1 - half(2 - 2 * t) / 2);
}
