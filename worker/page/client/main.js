import { badgePanel } from "./badge-panel.js";
import { find } from "./dom.js";
import { linkedDrawing, uploadedDrawing } from "./drawing.js";
import { listenForDrawings } from "./intake.js";
import { picturePanel } from "./picture-panel.js";

const open = picturePanel(badgePanel());
listenForDrawings((source) => open(() => (source instanceof File ? uploadedDrawing(source) : linkedDrawing(source))));

const example = find("#stage", HTMLElement).dataset.example ?? "";
open(() => uploadedDrawing(new File([example], "example")));
