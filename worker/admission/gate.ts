import { Problem } from "../problem.ts";

/** For each request ahead, so that a long line costs no more CPU than a short one. */
const POLL_MILLISECONDS = 2;
const LONGEST_LINE = 128;
/** The runtime can end a request without running its `finally`, so a place that nobody has used for this long is free. */
const LEASE_MILLISECONDS = 45_000;

export interface Ticket {
  /** Waits until `amount` more fits, or throws the `busy` problem. */
  take(amount: number): Promise<void>;
  /** Gives back all that was taken. Work that its request has left behind can take no more. */
  close(): void;
}

interface Place {
  held: number;
  isWaiting: boolean;
  isClosed: boolean;
  usedAt: number;
}

function busy(): Problem {
  return new Problem("busy", "The server is busy with other drawings. Try again in a few seconds.", {
    headers: { "Retry-After": "5" },
  });
}

/**
 * Shares a capacity between the requests of one isolate, first come first served. The oldest request is never held
 * back, so anything gets through alone. Waiting is by polling: one request may not await another's promise.
 */
export class Gate {
  readonly #line = new Set<Place>();
  readonly #capacity: number;
  readonly #patience: number;

  constructor(capacity: number, patienceMilliseconds: number) {
    this.#capacity = capacity;
    this.#patience = patienceMilliseconds;
  }

  ticket(): Ticket {
    const place: Place = { held: 0, isWaiting: false, isClosed: false, usedAt: 0 };
    return {
      take: (amount) => this.#take(place, amount),
      close: () => {
        place.isClosed = true;
        this.#line.delete(place);
      },
    };
  }

  async #take(place: Place, amount: number): Promise<void> {
    if (place.isClosed) throw busy();
    place.usedAt = Date.now();
    this.#line.add(place);
    try {
      while (!this.#admits(place, amount)) {
        const isTurnedAway = !place.isWaiting && place.held === 0 && this.#line.size > LONGEST_LINE;
        if (isTurnedAway || Date.now() - place.usedAt > this.#patience) throw busy();
        place.isWaiting = true;
        const ahead = [...this.#line].indexOf(place);
        await new Promise((resolve) => setTimeout(resolve, ahead * POLL_MILLISECONDS));
      }
      place.held += amount;
    } finally {
      place.isWaiting = false;
    }
  }

  #admits(place: Place, amount: number): boolean {
    const now = Date.now();
    for (const other of this.#line) {
      if (other !== place && now - other.usedAt > LEASE_MILLISECONDS) this.#line.delete(other);
    }
    const line = [...this.#line];
    const ahead = line.slice(0, Math.max(0, line.indexOf(place)));
    if (ahead.length === 0) return true;
    const held = line.reduce((sum, other) => sum + other.held, 0);
    return held + amount <= this.#capacity && !ahead.some((other) => other.isWaiting);
  }
}

/** Bytes of input held while waiting to be rendered. */
export const inputGate: Gate = new Gate(6_000_000, 20_000);

/** One render at a time: they would share one thread anyway, and a few bytes of input can need the whole memory. */
export const renderGate: Gate = new Gate(1, 20_000);

export async function alone<Value>(work: () => Promise<Value>): Promise<Value> {
  const ticket = renderGate.ticket();
  try {
    await ticket.take(1);
    return await work();
  } finally {
    ticket.close();
  }
}
