import { padRect, rectContains } from "../../geometry/rect.js";
import type { Viewport } from "../../workers/contracts.js";
import type { View } from "../layers/context.js";

/** Drawn beyond each side of the screen, in CSS pixels, so that a pan does not outrun the picture at once. */
const MARGIN = 48;
/** With the fog's texture, which is up to 512 texels larger, this keeps every texture within 4096. */
const MAX_SIDE = 3072;
const MAX_PIXELS = 4_000_000;

/** The viewport to draw for a view. The last one is kept while it is as sharp and has half its margin left. */
export function viewportFor({ rect, zoom }: View, resolution: number, last: Viewport | null): Viewport {
  const area = padRect(rect, MARGIN / zoom);
  const scale = Math.min(
    zoom * resolution,
    MAX_SIDE / Math.max(area.width, area.height),
    Math.sqrt(MAX_PIXELS / (area.width * area.height)),
  );
  const [width, height] = [area.width, area.height].map((side) => Math.max(1, Math.round(side * scale)));
  const viewport = {
    rect: { x: area.x, y: area.y, width: width / scale, height: height / scale },
    width,
    height,
  };
  if (!last || Math.abs(last.width / last.rect.width / scale - 1) > 1e-6) return viewport;
  const needed = padRect(rect, MARGIN / 2 / zoom);
  const isCovered =
    rectContains(last.rect, needed.x, needed.y) &&
    rectContains(last.rect, needed.x + needed.width, needed.y + needed.height);
  return isCovered ? last : viewport;
}
