import type { Fetched, UNCHANGED } from "../outbound/fetcher.ts";
import type { ProblemCode } from "../problem.ts";

/** How to tell cheaply whether a drawing's linked files have changed. */
export interface LinkedState {
  /** Each path or URL with its ETag: `""` where the server gave none, `null` where there was no file. */
  files: [name: string, etag: string | null][];
  checkedAt: number;
  /** When they were last looked for from scratch. */
  searchedAt: number;
}

/** What a download tells besides its bytes. */
interface DownloadDetails {
  etag?: string;
  isBundle?: boolean;
  /** Of a bundle: the hash of the drawing alone. */
  drawingHash?: string;
  linked?: LinkedState;
}

export interface Download extends Fetched, DownloadDetails {
  isPrivate?: boolean;
  warnings?: string[];
  /** A linked file was left out for a transient reason. */
  isIncomplete?: boolean;
}

/** What an origin held when it was last asked. */
export interface Snapshot extends DownloadDetails {
  hash: string;
  isPlain?: boolean;
  isPrivate: boolean;
  warnings: string[];
  checkedAt: number;
  /** `stale`: the origin was down. `gone`: there is nothing to show, and `failure` says why. */
  state: "fixed" | "moving" | "stale" | "gone";
  failure?: { code: ProblemCode; message: string };
}

/** Nothing has changed, and the linked files were checked too. */
export interface Rechecked {
  linked: LinkedState;
}

export type Answer = Download | Rechecked | typeof UNCHANGED;

/** A place that a drawing is downloaded from. */
export interface Origin {
  /** Names the place, and who may see it. Only its hash is stored. */
  identity: unknown;
  /** The place always holds the same content, as a commit does. */
  isFixed: boolean;
  /** Asks conditionally, where `known` allows. */
  download(known?: Snapshot): Promise<Answer>;
}
