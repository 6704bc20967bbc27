import { WALL_SENSE_TYPES } from "../geometry/types.js";
import { type Finding, isLeak } from "../scene/check/finding.js";
import { seenThrough } from "../scene/check/seen-through.js";
import type { SceneData, WallData } from "../scene/types.js";
import { printable } from "./scene-file.js";

/** The drawing's longer side, in screen pixels. */
const SIZE = 1600;
const COLORS = { wall: "#222", door: "#1c64d8", other: "#3a9d5d", leak: "#d81c1c", minor: "#c98400" };

const escaped = (text: string): string =>
  printable(text).replace(/[<>&\ufffe\uffff]/g, (mark) =>
    mark > "~" ? "\ufffd" : `&#${mark.charCodeAt(0)};`,
  );
const short = (value: number): number => Number(value.toFixed(2));

function kindOf({ door, sight }: WallData): keyof typeof COLORS {
  if (door) return "door";
  return sight === WALL_SENSE_TYPES.NORMAL ? "wall" : "other";
}

/** The walls, a ring round each finding, and what is seen through each leak. Leaks are numbered as they are listed. */
export function drawFindings(scene: SceneData, findings: readonly Finding[]): string {
  const { x, y, width, height } = scene.bounds;
  const pixel = Math.max(width, height) / SIZE;
  const shades = seenThrough(scene, findings.filter(isLeak)).map(
    (points) => `<polygon points="${points.map(short).join(" ")}" fill="${COLORS.leak}" opacity="0.15"/>`,
  );
  const walls = (["other", "wall", "door"] as const).map((kind) => {
    const lines = scene.walls
      .filter((wall) => kindOf(wall) === kind)
      .map(({ c }) => `M${c.map(short).join(" ")}`);
    return `<path d="${lines.join("")}" stroke="${COLORS[kind]}" stroke-width="1.5" vector-effect="non-scaling-stroke"/>`;
  });
  const marks = findings.map((finding, index) => {
    const [cx, cy] = [short(finding.at.x), short(finding.at.y)];
    const color = COLORS[finding.severity];
    const radius = short((isLeak(finding) ? 12 : 6) * pixel);
    const ring = `<circle cx="${cx}" cy="${cy}" r="${radius}" fill="${color}" fill-opacity="0" stroke="${color}" stroke-width="2" vector-effect="non-scaling-stroke"><title>${escaped(finding.message)}</title></circle>`;
    const number = `<text x="${short(cx + radius)}" y="${short(cy - radius)}" fill="${color}">${index + 1}</text>`;
    return isLeak(finding) ? ring + number : ring;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${x} ${y} ${width} ${height}" width="${short(width / pixel)}" height="${short(height / pixel)}" font-family="sans-serif" font-size="${short(18 * pixel)}">`,
    `<title>${escaped(scene.name)}</title>`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="#fff"/>`,
    ...shades,
    ...walls,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
