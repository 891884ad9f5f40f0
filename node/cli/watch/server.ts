/** The preview's page, pictures and events, for this machine only. */
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { causeOf } from "../failure.ts";
import page from "./page.html?raw" with { type: "text" };
import type { Session } from "./session.ts";

export const LOOPBACK = "127.0.0.1";
/** Against DNS rebinding: another site could point its domain at this address, and read the pictures. */
const LOCAL_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;
const HEADERS = {
  "Cache-Control": "no-cache",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

function send(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type: string = "text/plain; charset=utf-8",
): void {
  response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
}

function stateEvent({ views, latest, saves }: Session): string {
  const state = {
    saves,
    latest: latest?.subject.name,
    views: views.map(({ subject: { name }, time, warnings, error }) => ({ name, time, warnings, error })),
  };
  return `event: state\ndata: ${JSON.stringify(state)}\n\n`;
}

async function sendPicture(session: Session, name: string | null, response: ServerResponse): Promise<void> {
  const view =
    name === null ? (session.latest ?? session.views[0]) : session.views.find(({ subject }) => subject.name === name);
  if (view && !view.isRendered) await session.render(view);
  if (view?.picture) send(response, 200, view.picture.body, view.picture.contentType);
  else send(response, 404, view?.error ?? "There is no such drawing.");
}

export async function servePreview(session: Session, port: number): Promise<Server> {
  const streams = new Set<ServerResponse>();
  const answer = async ({ url = "/", headers }: IncomingMessage, response: ServerResponse): Promise<void> => {
    if (!LOCAL_HOST.test(headers.host ?? "")) return send(response, 403, `Open this as ${LOOPBACK} or localhost.`);
    const { pathname, searchParams } = new URL(url, `http://${LOOPBACK}`);
    if (pathname === "/image") return sendPicture(session, searchParams.get("name"), response);
    if (pathname !== "/events") return send(response, 200, page, "text/html; charset=utf-8");
    response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" }).write(stateEvent(session));
    streams.add(response.on("close", () => streams.delete(response)));
  };
  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => send(response, 400, causeOf(error)));
  });
  await once(server.listen(port, LOOPBACK), "listening");
  session.on("change", (view) => {
    // The unnamed event is for scripts that only want to know of a new picture.
    const reload = view && !view.error ? "data: reload\n\n" : "";
    for (const stream of streams) stream.write(reload + stateEvent(session));
  });
  return server;
}
