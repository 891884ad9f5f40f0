// A program written against the released library. It must go on compiling, and giving the same answers.
import {
  DEFAULT_LIMITS,
  type DiffOptions,
  type DiffResult,
  diff,
  type Format,
  type ImageLoader,
  type Info,
  type Input,
  info,
  type Limits,
  type ReadOptions,
  RenderError,
  type RenderErrorCode,
  type RenderOptions,
  type RenderResult,
  render,
  signUrl,
} from "excaledge";

const scene = {
  elements: [
    { type: "rectangle", id: "box", x: 10, y: 10, width: 80, height: 40, frameId: "frame" },
    { type: "frame", id: "frame", name: "Intro", x: 0, y: 0, width: 100, height: 60 },
  ],
};
const bytes = new TextEncoder().encode(JSON.stringify(scene));
const inputs: Input[] = [scene, JSON.stringify(scene), bytes, bytes.buffer];

const limits: Limits = {
  inputBytes: 1e6,
  elements: DEFAULT_LIMITS.elements,
  points: 1e6,
  characters: 1e6,
  pathSegments: 1e6,
  imagePixels: 1e6,
  outputPixels: 1e6,
  paintedPixels: 1e9,
};
const loadImage: ImageLoader = async (target: string) => (target === "logo.png" ? bytes : undefined);
const reading: ReadOptions = { limits, loadImage };
const options: RenderOptions = {
  ...reading,
  scale: 1,
  width: 200,
  height: 200,
  padding: 10,
  theme: "dark",
  dark: true,
  background: "#ffec99",
  transparent: false,
  frame: "Intro",
  text: "outlines",
  images: "keep",
  pages: "one",
  embed: false,
};

/** These stop compiling when a type that users receive gains a member, as their own exhaustive tables would. */
const MEDIA: Record<Format, string> = { svg: "image/svg+xml", png: "image/png", pdf: "application/pdf" };
const STATUSES: Record<RenderErrorCode, number> = {
  "bad-option": 400,
  "bad-input": 400,
  "not-a-scene": 422,
  "unknown-frame": 422,
  "input-too-large": 413,
  "limit-exceeded": 422,
};

export async function run(): Promise<unknown> {
  const pictures = [];
  for (const format of ["svg", "png", "pdf"] as const) {
    const { body, contentType, width, height }: RenderResult = await render(scene, { ...options, format });
    pictures.push([body instanceof Uint8Array, contentType.startsWith(MEDIA[format]), width, height]);
  }
  const described: Info[] = await Promise.all(inputs.map((input) => info(input, reading)));
  const diffOptions: DiffOptions = { format: "excalidraw", hideUnchanged: true, tags: false };
  const { added, removed, modified, unchanged, contentType }: DiffResult = await diff([], scene, diffOptions);
  const refusal: unknown = await render(scene, { frame: "Outro" }).catch((error: unknown) => error);
  return {
    pictures,
    described,
    changes: { added, removed, modified, unchanged, contentType },
    refusal: refusal instanceof RenderError && STATUSES[refusal.code],
    signed: await signUrl(
      new URL("https://draw.example.com/gh/acme/app@main/flow.excalidraw.svg?theme=dark&scale=2&v=3"),
      "signing-key-for-tests",
      { expires: new Date("2030-01-01") },
    ),
  };
}
