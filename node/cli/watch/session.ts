/** Keeps views up to date, one render at a time, and tells listeners of each change. */
import { EventEmitter } from "node:events";
import { setTimeout } from "node:timers/promises";
import { type InputSettings, Inputs } from "../inputs.ts";
import type { Reporter } from "../terminal.ts";
import { type Subject, View } from "./view.ts";

const MIN_PAUSE_MILLISECONDS = 75;
/** In a large folder, pauses grow so that looking for changes takes a small share of the time. */
const PAUSE_PER_LOOK = 10;

/** Emits `change` when the list of views has changed, and with a view when that has been rendered. */
export class Session extends EventEmitter<{ change: [View?] }> {
  views: View[] = [];
  /** The one that was saved last. */
  latest: View | undefined;
  saves = 0;
  readonly #list: () => Promise<Subject[]>;
  readonly #inputSettings: InputSettings;
  readonly #reporter: Reporter;
  /** Also those whose file is gone, since it may be in the middle of a save. */
  readonly #known = new Map<Subject, View>();
  #queue: Promise<void> = Promise.resolve();

  constructor(list: () => Promise<Subject[]>, inputSettings: InputSettings, reporter: Reporter) {
    super();
    this.#list = list;
    this.#inputSettings = inputSettings;
    this.#reporter = reporter;
  }

  /** Gives the views that are new. */
  async scan(): Promise<View[]> {
    const subjects = await this.#list();
    const added = subjects.filter((subject) => !this.#known.has(subject)).map((subject) => new View(subject));
    for (const view of added) this.#known.set(view.subject, view);
    const old = this.views;
    this.views = subjects.flatMap((subject) => this.#known.get(subject) ?? []);
    if (old.length !== this.views.length || old.some((view, index) => view !== this.views[index])) this.emit("change");
    return added;
  }

  render(view: View): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      const started = performance.now();
      await view.render(new Inputs(this.#inputSettings));
      const { subject, warnings, error } = view;
      const took = `${Math.round(performance.now() - started)} ms`;
      this.#reporter.warn(warnings, subject.name);
      if (error) this.#reporter.error(error);
      else this.#reporter.status(`${new Date().toTimeString().slice(0, 8)} Rendered ${subject.name} in ${took}`);
      this.emit("change", view);
    });
    return this.#queue;
  }

  /** Drawings that nobody has asked to see are rendered only if they have files to write, and after any that was saved. */
  async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const started = performance.now();
      const saved = new Set([...(await this.scan()), ...this.views.filter((view) => view.isDue())]);
      const pause = Math.max(MIN_PAUSE_MILLISECONDS, PAUSE_PER_LOOK * (performance.now() - started));
      for (const view of saved) {
        if (signal.aborted) return;
        this.latest = view;
        this.saves++;
        await this.render(view);
        await setTimeout();
      }
      const nextLook = performance.now() + pause;
      for (const view of this.views) {
        if (performance.now() > nextLook) break;
        if (view.subject.write && !view.isRendered) await this.render(view);
      }
      await setTimeout(Math.max(0, nextLook - performance.now()));
    }
  }
}
