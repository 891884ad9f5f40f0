import { createDocument, lacksFrontMatter, serializeDocument } from "../../shared-render/index.ts";
import { sha256 } from "../digest.ts";

/** A drawing that is known by its hash, so that a cached picture of it can be found without reading it. */
export interface Source {
  /** SHA-256 of the bytes. It changes if `read` finds that the origin has moved on. */
  readonly hash: string;
  /** The same URL may name other content later. */
  readonly isMoving: boolean;
  /** The bytes are a drawing with its linked files, as `packBundle` writes them. */
  readonly isBundle: boolean;
  /** It is known to have no export settings, so an option at its default means the same as none. */
  readonly isPlain: boolean;
  /** Only a token could read it. */
  readonly isPrivate: boolean;
  /** A webhook may have rendered it ahead of time, in another data centre. */
  readonly mayBePublished: boolean;
  /** It stands for a file that was not found. */
  readonly isMissing?: boolean;
  /** What went wrong in getting it, short of failing. */
  readonly warnings: readonly string[];
  read(): Promise<Uint8Array>;
}

/** A source whose content never changes. */
export function fixedSource(hash: string, isPlain: boolean, read: () => Promise<Uint8Array>): Source {
  return {
    hash,
    isPlain,
    isMoving: false,
    isBundle: false,
    isPrivate: false,
    mayBePublished: false,
    warnings: [],
    read,
  };
}

/** It can be read once: it lets go of the bytes, so that they are not held all through the render. */
export async function inlineSource(bytes: Uint8Array): Promise<Source> {
  const unread = [bytes];
  return fixedSource(await sha256(bytes), lacksFrontMatter(bytes), async () => {
    const content = unread.pop();
    if (!content) throw new Error("An inline source was read twice.");
    return content;
  });
}

/** The missing side of a diff. */
export async function emptySource(): Promise<Source> {
  const bytes = new TextEncoder().encode(serializeDocument(createDocument([])));
  return fixedSource(await sha256(bytes), true, async () => bytes);
}
