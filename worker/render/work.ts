/** Everything that the service computes from a drawing. Work is plain data, so it can be a cache key and cross to a thread. */
import {
  type DiffRequest,
  findNeeds,
  type Limits,
  openDocument,
  type Renderer,
  type ResolvedOptions,
  renderDiff,
  renderWithin,
  type SceneDocument,
} from "../../shared-render/index.ts";
import type { Badge } from "../badges/badge.ts";
import { drawBadge } from "../badges/draw.ts";
import { openBundle } from "../sources/bundle.ts";
import { type Artifact, jsonArtifact, toArtifact } from "./artifact.ts";
import { drawErrorCard, type ErrorCard } from "./error-card.ts";
import { type InspectWork, inspect } from "./inspect.ts";

interface BadgeWork {
  kind: "badge";
  revision: number;
  /** With a source, its message is that drawing's count of elements. */
  badge: Badge;
  options: ResolvedOptions;
  /** What was wrong with its URL. */
  warnings: string[];
}

/** With the content of its sources, all that decides an output. */
export type Work = (
  | { kind: "render"; options: ResolvedOptions }
  | { kind: "diff"; request: DiffRequest }
  | { kind: "info" }
  /** What a drawing links to. */
  | { kind: "needs"; inputBytes: number }
  | ({ kind: "error-card" } & ErrorCard)
  | BadgeWork
  | InspectWork
) & {
  /** A larger picture is reduced to fit. */
  maxBytes?: number;
  /** A picture of an error waits behind no drawing, since the error may be that the queue is full. It must be cheap. */
  isUrgent?: boolean;
};

export interface Input {
  bytes: Uint8Array;
  isBundle: boolean;
  isPrivate: boolean;
}

async function makeDiff(renderer: Renderer, [before, after]: SceneDocument[], request: DiffRequest): Promise<Artifact> {
  const result = await renderDiff(renderer, before, after, request);
  const counts = (["added", "removed", "modified", "unchanged"] as const).map(
    (status) => `${status}=${result[status]}`,
  );
  return toArtifact(result, { "X-Diff": counts.join(", ") });
}

async function makeBadge(
  renderer: Renderer,
  [document]: SceneDocument[],
  { badge, options, warnings }: BadgeWork,
): Promise<Artifact> {
  const info = document && (await renderer.info(document));
  const message = info
    ? `${info.elements.toLocaleString("en-US")} ${info.elements === 1 ? "element" : "elements"}`
    : badge.message;
  const result = await drawBadge(renderer, { ...badge, message }, options);
  // Warnings are dropped, since they could quote a private drawing that the badge does not show.
  const drawingWarnings = info && !document.isPrivate ? info.warnings : [];
  return toArtifact({ ...result, warnings: [...warnings, ...drawingWarnings, ...result.warnings] });
}

async function openAll(inputs: Input[], limits: Limits): Promise<SceneDocument[]> {
  const documents: SceneDocument[] = [];
  for (const { bytes, isBundle, isPrivate } of inputs.splice(0))
    documents.push({ ...(await (isBundle ? openBundle : openDocument)(bytes, limits)), isPrivate });
  return documents;
}

export async function performWith(plain: Renderer, work: Work, inputs: Input[], limits: Limits): Promise<Artifact> {
  if (work.kind === "needs")
    return jsonArtifact(findNeeds(inputs[0].bytes, { ...limits, inputBytes: work.inputBytes }));
  const { maxBytes } = work;
  const renderer: Renderer =
    maxBytes === undefined
      ? plain
      : { ...plain, render: (document, options) => renderWithin(plain, document, options, maxBytes) };
  const documents = await openAll(inputs, limits);
  switch (work.kind) {
    case "render":
      return toArtifact(await renderer.render(documents[0], work.options));
    case "diff":
      return makeDiff(renderer, documents, work.request);
    case "info":
      return jsonArtifact(await renderer.info(documents[0]));
    case "error-card":
      return toArtifact(await drawErrorCard(renderer, work));
    case "badge":
      return makeBadge(renderer, documents, work);
    default:
      return jsonArtifact(await inspect(renderer, documents, work));
  }
}
