import type { DecodeContext } from "../codecs/index.ts";
import type { Theme } from "../picture.ts";

export interface WriteContext extends DecodeContext {
  theme: Theme;
}
