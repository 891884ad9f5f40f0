/** Hands out ids that nothing else has. */
export class IdPool {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  /** The wanted id, with a number after it if it is taken. */
  take(wanted: string): string {
    let id = wanted;
    for (let suffix = 2; this.#taken.has(id); suffix++) id = `${wanted}-${suffix}`;
    this.#taken.add(id);
    return id;
  }
}
