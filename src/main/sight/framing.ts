import { padRect, rectContains } from "../../geometry/rect.js";
import type { Frame } from "../../workers/contracts.js";
import type { View } from "../layers/context.js";

/** Drawn beyond each side of the screen, in CSS pixels, so that a pan does not outrun the picture at once. */
const MARGIN = 48;
/** With the fog's sheet, which is up to 512 texels larger, this keeps every texture within 4096. */
const LONGEST_SIDE = 3072;
const MOST_PIXELS = 4_000_000;

/** The frame to draw for a view. The last one is kept while it is as sharp and has half its margin left. */
export function frameFor({ rect, zoom }: View, resolution: number, last: Frame | null): Frame {
  const area = padRect(rect, MARGIN / zoom);
  const scale = Math.min(
    zoom * resolution,
    LONGEST_SIDE / Math.max(area.width, area.height),
    Math.sqrt(MOST_PIXELS / (area.width * area.height)),
  );
  const [width, height] = [area.width, area.height].map((side) => Math.max(1, Math.round(side * scale)));
  const frame = {
    rect: { x: area.x, y: area.y, width: width / scale, height: height / scale },
    width,
    height,
  };
  if (!last || Math.abs(last.width / last.rect.width / scale - 1) > 1e-6) return frame;
  const needed = padRect(rect, MARGIN / 2 / zoom);
  const isCovered =
    rectContains(last.rect, needed.x, needed.y) &&
    rectContains(last.rect, needed.x + needed.width, needed.y + needed.height);
  return isCovered ? last : frame;
}
