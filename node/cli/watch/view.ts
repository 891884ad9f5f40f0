/**
 * One picture that follows its files.
 *
 * Changes are found by comparing fingerprints, not by events. Events are lost when an editor saves by rename, when a folder
 * is replaced, and on network and container mounts.
 */
import type { RenderResult } from "../../../shared-render/index.ts";
import { causeOf } from "../failure.ts";
import { currentFingerprint, type Inputs } from "../inputs.ts";

export interface Subject {
  name: string;
  sources: string[];
  preview(inputs: Inputs): Promise<RenderResult>;
  /** Writes the files that `-o` asks for, and gives their warnings. A file that is the preview is not rendered again. */
  write?(inputs: Inputs, preview: RenderResult): Promise<string[]>;
}

export class View {
  readonly subject: Subject;
  /** The last good one. */
  picture: RenderResult | undefined;
  /** When it was made. */
  time: number | undefined;
  warnings: string[] = [];
  error: string | undefined;
  /** Of each file, linked ones too, from just before it was last read. */
  #fingerprints: ReadonlyMap<string, string>;
  #lastSeen = "";

  constructor(subject: Subject) {
    this.subject = subject;
    this.#fingerprints = this.#sourceFingerprints();
  }

  #sourceFingerprints(): Map<string, string> {
    return new Map(this.subject.sources.map((path) => [path, currentFingerprint(path)]));
  }

  get isRendered(): boolean {
    return this.picture !== undefined || this.error !== undefined;
  }

  /** Whether a file has changed, and has then been at rest since the last call. That passes over most half-written ones. */
  isDue(): boolean {
    const seen = Array.from(this.#fingerprints.keys(), currentFingerprint).join();
    const isAtRest = seen === this.#lastSeen;
    this.#lastSeen = seen;
    return isAtRest && seen !== [...this.#fingerprints.values()].join();
  }

  async render(inputs: Inputs): Promise<void> {
    const before = this.#sourceFingerprints();
    try {
      this.picture = await this.subject.preview(inputs);
      this.time = Date.now();
      this.warnings = (await this.subject.write?.(inputs, this.picture)) ?? this.picture.warnings;
      this.error = undefined;
    } catch (error) {
      this.warnings = [];
      this.error = causeOf(error);
    }
    this.#fingerprints = new Map([...inputs.fingerprints, ...before]);
  }
}
