import {
  createDocument,
  type Renderer,
  type RenderResult,
  resolveOptions,
  type SceneDocument,
  truncate,
} from "../../shared-render/index.ts";
import { Problem, type ProblemCode } from "../problem.ts";

export interface ErrorCard {
  code: ProblemCode;
  message: string;
  format: "svg" | "png";
}

const WIDTH = 480;
const MARGIN = 20;
const TEXT_LEFT = 76;
const MESSAGE_TOP = 50;
const MAX_MESSAGE_LENGTH = 400;
const EXCALIFONT = 5;
const NUNITO = 6;

/** Opaque paper, so that the card reads on light and dark pages alike. */
const TONES = {
  failed: { ink: "#c92a2a", paper: "#fff5f5", heading: "This drawing can't be shown" },
  transient: { ink: "#d9480f", paper: "#fff9db", heading: "This drawing isn't ready yet" },
};

async function cardFor(renderer: Renderer, problem: Problem): Promise<SceneDocument> {
  const { ink, paper, heading } = problem.isTransient ? TONES.transient : TONES.failed;
  const message = {
    ...{ type: "text", x: TEXT_LEFT, y: MESSAGE_TOP, width: WIDTH - TEXT_LEFT - MARGIN, autoResize: false },
    ...{ fontFamily: NUNITO, fontSize: 15, lineHeight: 1.35, strokeColor: "#343a40" },
    text: truncate(problem.message, MAX_MESSAGE_LENGTH),
  };
  const { height: paddedHeight } = await renderer.info(createDocument([message]));
  const footerTop = MESSAGE_TOP + paddedHeight - 10;
  const shape = { strokeColor: ink, fillStyle: "solid", strokeWidth: 2, roughness: 1 };
  const text = { type: "text", fontFamily: EXCALIFONT };
  return createDocument([
    {
      ...{ ...shape, type: "rectangle", seed: 11, x: 0, y: 0, width: WIDTH, height: footerTop + 30 },
      ...{ backgroundColor: paper, roundness: { type: 3, value: 14 } },
    },
    { ...shape, type: "ellipse", seed: 5, x: MARGIN, y: 18, width: 40, height: 40, backgroundColor: ink },
    { ...text, x: 36, y: 21, fontSize: 28, strokeColor: paper, text: "!" },
    { ...text, x: TEXT_LEFT, y: 17, fontSize: 21, strokeColor: ink, text: heading },
    message,
    {
      ...{ ...text, x: TEXT_LEFT, y: footerTop, fontSize: 13, strokeColor: "#6b7280" },
      text: `excaledge · ${problem.status} ${problem.code}`,
    },
  ]);
}

/** The problem as a small drawing. */
export async function drawErrorCard(renderer: Renderer, { code, message, format }: ErrorCard): Promise<RenderResult> {
  const options = resolveOptions({
    format,
    text: format === "svg" ? "outlines" : undefined,
    transparent: true,
    padding: 4,
  });
  return renderer.render(await cardFor(renderer, new Problem(code, message)), options);
}
