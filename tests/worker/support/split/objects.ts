// The objects as a Worker of their own, and so in another isolate. A test can restart each, as a deploy does.
import { RenderObject } from "../../../../worker/package.ts";

class RestartableObject extends RenderObject {
  #state;

  constructor(state, env) {
    super(state, env);
    this.#state = state;
  }

  fetch(request) {
    if (request.url.includes("/restart/")) this.#state.abort("restarted");
    return super.fetch(request);
  }
}

export { RestartableObject as RenderObject };
export default {};
