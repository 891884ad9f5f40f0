// Someone else's Worker, with excaledge mounted under a path.
import { type Bindings, createApp, createQueueHandler, resources } from "excaledge/worker";
import { Hono } from "hono";

const app = new Hono<{ Bindings: Bindings }>();
app.get("/", (c) => c.text("host"));
app.route("/diagrams", createApp(resources));

export default { fetch: app.fetch, queue: createQueueHandler(resources) };
