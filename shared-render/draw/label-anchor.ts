export { labelAnchor, leg } from "../layout/label-anchor.ts";
