import type { DecodeContext } from "../images/index.ts";
import type { Theme } from "../picture.ts";

export interface WriteContext extends DecodeContext {
  theme: Theme;
  /** The scene as JSON, when the output is to carry it. */
  embeddedScene: string | undefined;
}
