/** How an order and its result travel between the Worker and an object. HTTP, because RPC stops at 32 MiB. */
import { concatenate } from "../../shared-render/index.ts";
import { BADGE_REVISION } from "../badges/draw.ts";
import { asciiJson } from "../header-values.ts";
import { Problem, type ProblemCode } from "../problem.ts";
import type { Artifact, ArtifactDetails } from "../render/artifact.ts";
import type { Order } from "../render/runner.ts";
import type { Input } from "../render/work.ts";

/** A deploy does not reach the Worker and its objects at once. One release must not draw under another's key. */
const VERSION_HEADER = "X-Renderer-Version";
const DETAILS_HEADER = "X-Details";
const NEWLINE = 0x0a;
const PROBLEM_STATUS = 422;

interface Head extends Omit<Order, "inputs"> {
  inputs: (Omit<Input, "bytes"> & { length: number })[];
}

interface Failure {
  code: ProblemCode;
  message: string;
  headers: Record<string, string>;
  cause: string | undefined;
}

function releaseOf(rendererVersion: string): string {
  return `${rendererVersion} ${BADGE_REVISION}`;
}

/** The body is a line of JSON, and then each input's bytes. */
export function requestFor(order: Order, version: string): RequestInit {
  const head: Head = {
    ...order,
    inputs: order.inputs.map(({ bytes, ...facts }) => ({ ...facts, length: bytes.length })),
  };
  const line = new TextEncoder().encode(`${JSON.stringify(head)}\n`);
  const body = concatenate([line, ...order.inputs.map(({ bytes }) => bytes)]);
  return { method: "POST", headers: { [VERSION_HEADER]: releaseOf(version) }, body: body as BodyInit };
}

export function orderIn(body: Uint8Array): Order {
  let offset = body.indexOf(NEWLINE) + 1;
  const head: Head = JSON.parse(new TextDecoder().decode(body.subarray(0, offset)));
  const inputs = head.inputs.map(({ length, ...facts }) => {
    offset += length;
    return { ...facts, bytes: body.subarray(offset - length, offset) };
  });
  return { ...head, inputs };
}

export function refusalOf({ headers }: Request, version: string): Response | undefined {
  if (headers.get(VERSION_HEADER) === releaseOf(version)) return undefined;
  return new Response("The object runs another release.", { status: 409 });
}

export function responseFor(result: Artifact | Problem): Response {
  if (!(result instanceof Problem))
    return new Response(result.body as BodyInit, { headers: { [DETAILS_HEADER]: asciiJson(result.details) } });
  const { code, message, headers, cause } = result;
  const failure: Failure = { code, message, headers, cause: cause instanceof Error ? cause.stack : undefined };
  return Response.json(failure, { status: PROBLEM_STATUS });
}

/** Throws if the object did not take the order, or its answer broke off. */
export async function resultIn(response: Response): Promise<Artifact | Problem> {
  if (response.status === PROBLEM_STATUS) {
    const { code, message, ...options } = (await response.json()) as Failure;
    return new Problem(code, message, options);
  }
  const details = response.headers.get(DETAILS_HEADER);
  if (details === null) throw new Error(`Status ${response.status}: ${await response.text()}`);
  return { details: JSON.parse(details) as ArtifactDetails, body: new Uint8Array(await response.arrayBuffer()) };
}
