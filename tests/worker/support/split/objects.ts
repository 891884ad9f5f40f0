// The objects as a Worker of their own, and so in another isolate. A test can restart each, as a deploy does.
import { RenderObject } from "../../../../worker/package.ts";

/** How many of the next orders meet a restart. */
let doomed = 0;

class RestartableObject extends RenderObject {
  #state;

  constructor(state, env) {
    super(state, env);
    this.#state = state;
  }

  fetch(request) {
    const { pathname, searchParams } = new URL(request.url);
    const isAsked = pathname.startsWith("/restart/");
    if (isAsked) doomed = Number(searchParams.get("again"));
    if (isAsked || doomed-- > 0) this.#state.abort("restarted");
    return super.fetch(request);
  }
}

export { RestartableObject as RenderObject };
export default {};
