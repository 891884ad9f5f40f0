// A page's script, written against the released `excaledge/client`. It must go on compiling.
import "excaledge/client";
import url, { description, height, width } from "./flow.excalidraw";
import dark from "./flow.excalidraw?dark";
import scaled from "./flow.excalidraw?scale=2&excaledge";
import json from "./flow.excalidraw.json?excaledge";
import note from "./flow.excalidraw.md";
import library from "./shapes.excalidrawlib";

export const texts: string[] = [url, description, json, note, dark, scaled, library];
export const size: number[] = [width, height];
