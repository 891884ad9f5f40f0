import { html, raw } from "hono/html";
import type { Renderer, RenderResult, ResolvedOptions } from "../../shared-render/index.ts";
import { type Badge, titleOf } from "./badge.ts";
import type { Theme } from "./palette.ts";
import { badgeScene } from "./scene.ts";

/** Raise this whenever the same badge would look different: cached badges are filed under it. */
export const BADGE_REVISION = 1;

/** LibreOffice applies the rules of any `@media`, but knows no attribute selectors. */
const THEME_SWITCH =
  ".badge-dark{display:none}@media(prefers-color-scheme:dark){.badge-light[class]{display:none}.badge-dark[class]{display:inline}}";

/** One SVG that holds both pictures and shows the one that suits the viewer. */
async function followingViewer(title: string, light: RenderResult, dark: RenderResult): Promise<RenderResult> {
  const { width, height } = light;
  const [lightSvg, darkSvg] = [light, dark].map(({ body }) => raw(new TextDecoder().decode(body)));
  const svg =
    await html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img"><title>${title}</title><style>${raw(THEME_SWITCH)}</style><g class="badge-light">${lightSvg}</g><g class="badge-dark">${darkSvg}</g></svg>\n`;
  return { ...light, body: new TextEncoder().encode(svg.toString()) };
}

/** A badge has a dark palette of its own: the renderer's dark theme would change the colour that was asked for. */
export async function drawBadge(renderer: Renderer, badge: Badge, options: ResolvedOptions): Promise<RenderResult> {
  const draw = async (theme: Theme, changes: Partial<ResolvedOptions>): Promise<RenderResult> =>
    renderer.render(await badgeScene(badge, theme, renderer), { ...options, ...changes });

  if (options.theme !== "auto") return draw(options.theme === "dark" ? "dark" : "light", { theme: "light" });
  // The renderer warns that this format cannot follow the viewer.
  if (options.format !== "svg") return draw("light", {});
  const light = await draw("light", { theme: "light" });
  return followingViewer(titleOf(badge), light, await draw("dark", { theme: "light", embed: false }));
}
