// The objects as a Worker of their own, and so in another isolate. A test can restart each, as a deploy does.
import { RenderObject } from "../../../../worker/package.ts";

/** The next order meets a restart. */
let isArmed = false;

class RestartableObject extends RenderObject {
  #state;

  constructor(state, env) {
    super(state, env);
    this.#state = state;
  }

  fetch(request) {
    const mustRestart = isArmed || request.url.includes("/restart/");
    isArmed = request.url.endsWith("?again");
    if (mustRestart) this.#state.abort("restarted");
    return super.fetch(request);
  }
}

export { RestartableObject as RenderObject };
export default {};
