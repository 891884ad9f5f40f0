// A Worker with no working wasm, so that whatever it shows was made by an object.
import { env as variables } from "cloudflare:workers";
import { createApp, createQueueHandler, resources } from "../../../../worker/package.ts";

const options = variables.HAS_WASM ? resources : { ...resources, wasm: {} };
const app = createApp(options);
// Tells an inspector which isolate it has reached.
globalThis.isFront = true;

export default {
  async fetch(request, env, context) {
    const [, name] = /\/restart\/([^?]+)/.exec(request.url) ?? [];
    if (!name) return app.fetch(request, env, context);
    const object = env.RENDERERS.getByName(name);
    return new Response(await object.fetch(request).then(() => "survived", String));
  },
  queue: createQueueHandler(options),
};
