/** The one seam between the service and its rendering: work runs here, on a thread, or in a Durable Object. */
import { createRenderer, type Limits, type RenderHost } from "../../shared-render/index.ts";
import { renderGate } from "../admission/gate.ts";
import type { Task } from "../task.ts";
import type { Artifact } from "./artifact.ts";
import { type Input, performWith, type Work } from "./work.ts";

/** Plain data. */
export interface Order {
  /** The hash of all that decides the output. */
  key: string;
  work: Work;
  /** Whoever performs the order empties this, so that the bytes are not held all through a render. */
  inputs: Input[];
  limits: Limits;
}

export interface Runner {
  /** Calls `run` once there is room to perform `work` and to hold its output. */
  inTurn<Value>(work: Work, run: () => Promise<Value>): Promise<Value>;
  perform(order: Order): Promise<Artifact>;
}

/** Renders in this isolate. */
export function localRunner(host: RenderHost, task: Task): Runner {
  let fontsAwaited = 0;
  const loadFontShard = (file: string): Promise<Uint8Array> => {
    fontsAwaited++;
    return host.loadFontShard(file).finally(() => fontsAwaited--);
  };
  return {
    inTurn: (work, run) => (work.isUrgent ? run() : renderGate.run(run, () => fontsAwaited > 0)),
    perform: ({ work, inputs, limits }) => {
      task.notes.renderedBy = "worker";
      return performWith(createRenderer({ ...host, loadFontShard }, limits), work, inputs, limits);
    },
  };
}
