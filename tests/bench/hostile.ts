// The slowest answer, a picture or a refusal, to the small inputs that imply huge work.
import { RenderError, WORKER_LIMITS } from "../../shared-render/index.ts";
import { HOSTILE_SCENES } from "../support/hostile-scenes.ts";
import { renderScene } from "../support/render.ts";

export async function hostileInputs() {
  let slowest = { value: 0 };
  for (const [name, [input, options]] of Object.entries(HOSTILE_SCENES)) {
    for (const format of ["svg", "png", "pdf"]) {
      const started = performance.now();
      await renderScene(input, { ...options, format }, { limits: WORKER_LIMITS }).catch((error) => {
        if (!(error instanceof RenderError)) throw error;
      });
      const value = performance.now() - started;
      if (value > slowest.value) slowest = { measure: `slowest hostile input, ms (${name}, ${format})`, value };
    }
  }
  return [{ ...slowest, atMost: 1000 }];
}
