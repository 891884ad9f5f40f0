import { createApp, createQueueHandler, resources } from "./package.ts";

export { RenderObject } from "./package.ts";

export default { fetch: createApp(resources).fetch, queue: createQueueHandler(resources) };
