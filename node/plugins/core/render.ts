/** Rendering is asynchronous and markdown-it is not. So a thread renders, while the caller's thread sleeps. */
import { accessSync } from "node:fs";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { threadScript } from "../../host.ts";
import type { GivenOptions } from "./link.ts";

/** A link that is looked up as Obsidian does it. */
export interface VaultLink {
  target: string;
  page: string;
}

export interface RenderRequest {
  drawing: string;
  /** Takes the place of `drawing`. */
  link?: VaultLink;
  /** The vault of files that lie in no other. */
  root?: string;
  /** The only part to show, such as `^group=ID`. */
  section?: string;
  /** The options of each picture. With none, the reply only has `isDrawing`. */
  variants: GivenOptions[];
  /** Whether a wide picture gets a `fullSize`. */
  zoom?: boolean;
  cacheDir: string;
  /** Gets a copy of each picture. */
  outputDir?: string;
}

export interface RenderedPicture {
  /** In the cache folder. Its name changes whenever its content does. */
  file: string;
  mediaType: string;
  width: number;
  height: number;
  description: string;
  warnings: string[];
  /** For viewing by itself: as a rule, an SVG with real text. */
  fullSize?: RenderedPicture;
}

export interface RenderReply {
  /** The files that were read. A failure has them too, so that mending one can be noticed. */
  sources: string[];
  pictures: RenderedPicture[];
  failure?: string;
  /** Whether a Markdown file is one of Obsidian's drawings. */
  isDrawing?: boolean;
}

export interface ThreadJob {
  request: RenderRequest;
  /** For the reply. */
  port: MessagePort;
  /** Set to 1 once the reply is sent. */
  done: Int32Array;
}

/** For a thread that hangs. One that dies is reported at once. */
const MAX_WAIT_SECONDS = 300;

let thread: Worker | undefined;

function startThread(): Worker {
  const script = threadScript("node/plugins/core/supervisor.thread.ts");
  // A worker would report a missing script only after the wait.
  accessSync(script);
  const started = new Worker(script, { execArgv: [] });
  started.unref();
  return started;
}

export function renderDrawing(request: RenderRequest): RenderReply {
  thread ??= startThread();
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  thread.postMessage({ request, port: port2, done } satisfies ThreadJob, [port2]);
  Atomics.wait(done, 0, 0, MAX_WAIT_SECONDS * 1000);
  const reply: RenderReply | undefined = receiveMessageOnPort(port1)?.message;
  port1.close();
  if (reply) return reply;
  thread.terminate();
  thread = undefined;
  return { sources: [request.drawing], pictures: [], failure: `It was not rendered in ${MAX_WAIT_SECONDS} seconds.` };
}
