/** The cosine transform. In the inverse, fewer than 8 points give the block at a smaller size, from its low frequencies. */

/** By the number of points: the weight of each frequency at each point. */
const BASES = Array.from({ length: 9 }, (_, points) =>
  new Float64Array(points * points).map((_, index) => {
    const [point, frequency] = [Math.floor(index / points), index % points];
    return (frequency === 0 ? Math.SQRT1_2 : Math.cos(((2 * point + 1) * frequency * Math.PI) / (2 * points))) / 2;
  }),
);
const [C1, C2, C3, C4, C5, C6, C7] = [1, 2, 3, 4, 5, 6, 7].map((k) => Math.cos((k * Math.PI) / 16) / 2);
const line = new Float64Array(8);

/** Mirror-image points share their even and odd sums. */
function transformEight(block: Float64Array, at: number, step: number): void {
  const f0 = block[at];
  const f1 = block[at + step];
  const f2 = block[at + 2 * step];
  const f3 = block[at + 3 * step];
  const f4 = block[at + 4 * step];
  const f5 = block[at + 5 * step];
  const f6 = block[at + 6 * step];
  const f7 = block[at + 7 * step];
  const sum = C4 * (f0 + f4);
  const difference = C4 * (f0 - f4);
  const outer = C2 * f2 + C6 * f6;
  const inner = C6 * f2 - C2 * f6;
  const odd0 = C1 * f1 + C3 * f3 + C5 * f5 + C7 * f7;
  const odd1 = C3 * f1 - C7 * f3 - C1 * f5 - C5 * f7;
  const odd2 = C5 * f1 - C1 * f3 + C7 * f5 + C3 * f7;
  const odd3 = C7 * f1 - C5 * f3 + C3 * f5 - C1 * f7;
  block[at] = sum + outer + odd0;
  block[at + step] = difference + inner + odd1;
  block[at + 2 * step] = difference - inner + odd2;
  block[at + 3 * step] = sum - outer + odd3;
  block[at + 4 * step] = sum - outer - odd3;
  block[at + 5 * step] = difference - inner - odd2;
  block[at + 6 * step] = difference + inner - odd1;
  block[at + 7 * step] = sum + outer - odd0;
}

function transformFew(block: Float64Array, at: number, step: number, points: number): void {
  const basis = BASES[points];
  for (let frequency = 0; frequency < points; frequency++) line[frequency] = block[at + frequency * step];
  for (let point = 0, weight = 0; point < points; point++) {
    let sum = 0;
    for (let frequency = 0; frequency < points; frequency++) sum += line[frequency] * basis[weight++];
    block[at + point * step] = sum;
  }
}

/** Turns `width` by `height` frequencies into as many samples, in place. */
export function inverseDct(block: Float64Array, width: number, height: number): void {
  for (let x = 0; x < width; x++) {
    if (height === 8) transformEight(block, x, width);
    else transformFew(block, x, width, height);
  }
  for (let y = 0; y < height; y++) {
    if (width === 8) transformEight(block, y * width, 1);
    else transformFew(block, y * width, 1, width);
  }
}

function forwardEight(block: Float64Array, at: number, step: number): void {
  const basis = BASES[8];
  for (let point = 0; point < 4; point++) {
    const near = block[at + point * step];
    const far = block[at + (7 - point) * step];
    line[point] = near + far;
    line[point + 4] = near - far;
  }
  for (let frequency = 0; frequency < 8; frequency++) {
    let sum = 0;
    for (let point = 0; point < 4; point++) sum += line[point + 4 * (frequency & 1)] * basis[8 * point + frequency];
    block[at + frequency * step] = sum;
  }
}

/** Turns 8 by 8 samples into their frequencies, in place. */
export function forwardDct(block: Float64Array): void {
  for (let y = 0; y < 8; y++) forwardEight(block, 8 * y, 1);
  for (let x = 0; x < 8; x++) forwardEight(block, x, 8);
}
