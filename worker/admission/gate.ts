import { sleep } from "../deadline.ts";
import { Problem } from "../problem.ts";

/** For each request ahead, so that polling in a long queue costs no more CPU than in a short one. */
const POLL_MILLISECONDS = 2;
const MAX_POLL_MILLISECONDS = 50;
const MAX_LINE = 128;
/**
 * The runtime kills a request that passes its CPU or memory limit, and runs no `finally` of it. Its timers stop too. So
 * each ticket has a heartbeat, and one that has been silent for a while is released.
 */
const HEARTBEAT_MILLISECONDS = 200;
const MAX_SILENCE_MILLISECONDS = 1200;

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
  heardAt: number;
  heartbeat?: ReturnType<typeof setInterval>;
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
  #listened = 0;
  #lastLook = 0;

  constructor(capacity: number, patienceMilliseconds: number) {
    this.#capacity = capacity;
    this.#patience = patienceMilliseconds;
  }

  /** While `isStalled`, its holder is only waiting for storage, and may be passed like a dead one. */
  ticket(isStalled: () => boolean = () => false): Ticket {
    const place: Place = { held: 0, isWaiting: false, isClosed: false, heardAt: 0 };
    const beat = (): void => {
      if (!isStalled()) place.heardAt = this.#listen();
    };
    return {
      take: async (amount) => {
        if (place.isClosed) throw busy();
        place.heartbeat ??= setInterval(beat, HEARTBEAT_MILLISECONDS);
        await this.#take(place, amount);
      },
      close: () => {
        place.isClosed = true;
        clearInterval(place.heartbeat);
        this.#line.delete(place);
      },
    };
  }

  async run<Value>(work: () => Promise<Value>, isStalled?: () => boolean): Promise<Value> {
    const ticket = this.ticket(isStalled);
    try {
      await ticket.take(1);
      return await work();
    } finally {
      ticket.close();
    }
  }

  /** A clock that skips long computations: they block every timer, so no heartbeat could arrive meanwhile. */
  #listen(): number {
    const now = Date.now();
    this.#listened += Math.min(Math.abs(now - this.#lastLook), 2 * MAX_POLL_MILLISECONDS);
    this.#lastLook = now;
    return this.#listened;
  }

  async #take(place: Place, amount: number): Promise<void> {
    const askedAt = Date.now();
    this.#line.add(place);
    try {
      while (!this.#admits(place, amount)) {
        const isTurnedAway = !place.isWaiting && place.held === 0 && this.#line.size > MAX_LINE;
        if (isTurnedAway || Date.now() - askedAt > this.#patience) throw busy();
        place.isWaiting = true;
        const ahead = [...this.#line].indexOf(place);
        await sleep(Math.min(ahead * POLL_MILLISECONDS, MAX_POLL_MILLISECONDS));
      }
      place.held += amount;
    } finally {
      place.isWaiting = false;
    }
  }

  #admits(place: Place, amount: number): boolean {
    place.heardAt = this.#listen();
    for (const other of this.#line) {
      if (place.heardAt - other.heardAt > MAX_SILENCE_MILLISECONDS) this.#line.delete(other);
    }
    const line = [...this.#line];
    const ahead = line.slice(0, Math.max(0, line.indexOf(place)));
    if (ahead.length === 0) return true;
    const held = line.reduce((sum, other) => sum + other.held, 0);
    return held + amount <= this.#capacity && !ahead.some((other) => other.isWaiting);
  }
}

export const GATE_PATIENCE_MILLISECONDS = 20_000;

/** Bytes of input held while waiting to be rendered. */
export function createInputGate(): Gate {
  return new Gate(6_000_000, GATE_PATIENCE_MILLISECONDS);
}

export const inputGate: Gate = createInputGate();

/** For a Worker that renders in objects. It has more room, so that a large input that waits for one holds up no other. */
export const frontInputGate: Gate = new Gate(24_000_000, GATE_PATIENCE_MILLISECONDS);

/** One render at a time: they would share one thread anyway, and a few bytes of input can need the whole memory. */
export const renderGate: Gate = new Gate(1, GATE_PATIENCE_MILLISECONDS);
