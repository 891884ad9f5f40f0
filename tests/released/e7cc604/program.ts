// A program that uses what the release added to the library. It must go on compiling, and giving the same answers.
import {
  type CompleteResult,
  complete,
  type DescribeOptions,
  type DescribeResult,
  describe,
  diff,
  type Finding,
  type Info,
  info,
  type LintOptions,
  type LintResult,
  lint,
  type ReadOptions,
  type RenderOptions,
  type RuleName,
  render,
} from "excaledge";

const scene = [
  { type: "rectangle", id: "a", x: 0, y: 0, width: 160, height: 70, label: "Cart" },
  { type: "rectangle", id: "b", x: 340, y: 0, width: 160, height: 70, label: "Payments" },
  { type: "arrow", id: "c", start: "a", end: "b", label: "charges" },
  { type: "text", id: "d", x: 0, y: 120, text: "Draft", strokeColor: "#eeeeee" },
];

const RULES: readonly RuleName[] = [
  ...(["text-overflow", "word-broken", "text-overlap", "text-crossed", "text-hidden", "shape-overlap"] as const),
  ...(["arrow-through-shape", "arrow-detached", "arrow-loose", "dead-reference", "duplicate-id"] as const),
  ...(["unusable-element", "low-contrast", "small-text", "stray-element", "editor-drops", "editor-refuses"] as const),
];
const THEMES: RenderOptions["theme"][] = ["light", "dark", "auto", "saved"];
const PAPERS: RenderOptions["paper"][] = ["auto", "a3", "a4", "a5", "letter", "legal", "16:9"];

/** What users receive, as they would declare it. These stop compiling when a field goes, or a union gains a member. */
interface Received {
  finding: {
    rule: string;
    severity: "error" | "warning";
    message: string;
    elements: string[];
    box: { x: number; y: number; width: number; height: number };
  };
  description: {
    text: string;
    summary: string;
    heading: string | undefined;
    nodes: { id: string; type: string; label: string; parent: string | undefined }[];
    edges: {
      id: string;
      from: string;
      to: string;
      label: string;
      direction: "forward" | "both" | "none";
      inferred: boolean;
    }[];
    texts: { id: string; text: string; parent: string | undefined }[];
    warnings: string[];
  };
  image: { id: string; kind?: string; format?: string; width?: number; height?: number; bytes?: number };
  theme: "light" | "dark";
}

export async function run(font: Uint8Array): Promise<unknown> {
  const reading: ReadOptions = { fonts: { 4: font, Virgil: new Uint8Array(font).buffer } };
  const linting: LintOptions = { ...reading, ignore: RULES.filter((rule) => rule !== "low-contrast") };
  const { findings, warnings }: LintResult = await lint(scene, linting);
  const found: Received["finding"][] = findings satisfies Finding[];
  const describing: DescribeOptions = { ...reading, frame: undefined };
  const told: Received["description"] = (await describe(scene.slice(0, 3), describing)) satisfies DescribeResult;
  const completed: CompleteResult = await complete(scene, null);
  const contents: Info = await info(completed.body, null);
  const images: Received["image"][] = contents.images;
  const pictures = await Promise.all([
    ...THEMES.map((theme) => render(scene, { format: "svg", theme })),
    ...PAPERS.map((paper) => render(scene, { format: "pdf", paper })),
    diff(scene, scene, null),
  ]);
  const themes: Received["theme"][] = [contents, ...pictures].map(({ savedTheme }) => savedTheme);
  return {
    findings: found.map(({ rule, elements }) => [rule, elements]),
    edges: told.edges,
    labels: told.nodes.map(({ label }) => label),
    counts: contents.counts,
    images,
    themes: [...new Set(themes)],
    warnings: [...warnings, ...told.warnings, ...completed.warnings, ...pictures.flatMap((each) => each.warnings)],
  };
}
