// A consumer's program. It is type-checked against the installed package, compiled, and run.
import { diff, type Format, type Info, info, RenderError, type RenderOptions, render } from "excaledge";

const scene = { elements: [{ type: "text", x: 0, y: 0, text: "Hello, 世界" }] };
const options: RenderOptions = { scale: 2, theme: "dark", limits: { elements: 10 } };
const formats: Format[] = ["svg", "png", "pdf"];

const pictures = await Promise.all(formats.map((format) => render(scene, { ...options, format })));
const bodies: Uint8Array[] = pictures.map(({ body }) => body);
const described: Info = await info(scene);
const { added } = await diff([], scene, { format: "excalidraw", tags: false });
// @ts-expect-error The types must be the real ones, not `any`.
const refusal: unknown = await render(scene, { format: "gif" }).catch((error: unknown) => error);

console.log(
  JSON.stringify({
    starts: bodies.map((body) => String.fromCharCode(...body.subarray(1, 4))),
    warnings: pictures.flatMap(({ warnings }) => warnings),
    fonts: described.fonts,
    added,
    refusal: refusal instanceof RenderError && refusal.code,
  }),
);
