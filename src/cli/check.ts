import { SightLimitError } from "../geometry/limits.js";
import { checkScene } from "../scene/check/check-scene.js";
import { type Finding, isLeak, summarize } from "../scene/check/finding.js";
import { editedWalls, mendScene } from "../scene/check/mend-scene.js";
import { type ExportFormat, exportScene } from "../scene/export-scene.js";
import { quote } from "../scene/fields.js";
import { generationOf } from "../scene/generation.js";
import { levelOf } from "../scene/levels.js";
import { countOf } from "../scene/limits.js";
import type { ReadOptions, SceneFile } from "../scene/read/read-scenes.js";
import { replaceSources } from "../scene/stored-images.js";
import type { SceneData } from "../scene/types.js";
import { drawFindings } from "./draw-findings.js";
import { assertOutsideInput, isFolder, pathsIn, writeOutput } from "./output.js";
import { atPath, CommandError, openPath, printable, readOpened } from "./scene-file.js";

export interface CheckOptions extends Pick<ReadOptions, "openPortals"> {
  json?: boolean;
  all?: boolean;
  strict?: boolean;
  scene?: string;
  fix?: string;
  format?: ExportFormat;
  svg?: string;
}

interface Checked {
  scene: SceneData;
  findings: Finding[];
}

const UNIVERSAL_VTT = /\.(dd2vtt|df2vtt|uvtt)$/i;
const MAX_IDS_SHOWN = 4;

const warn = (warning: string): void => console.error(`warning: ${printable(warning)}`);

function check(scene: SceneData): Checked {
  try {
    return { scene, findings: checkScene(scene) };
  } catch (cause) {
    if (!(cause instanceof SightLimitError)) throw cause;
    throw new CommandError(`Scene ${quote(scene.name)} cannot be checked. ${cause.message}`, { cause });
  }
}

function lineOf(scene: SceneData, finding: Finding): string {
  const { kind, at, walls, message } = finding;
  const level = scene.levels.length > 1 && levelOf(scene, finding.level);
  const place = `${Math.round(at.x)}, ${Math.round(at.y)}${level ? ` on ${quote(level.name)}` : ""}`;
  const ids = walls.slice(0, MAX_IDS_SHOWN).join(", ") + (walls.length > MAX_IDS_SHOWN ? ", …" : "");
  return `  ${isLeak(finding) ? "leak" : kind} at ${place}: ${message} (${ids})`;
}

function printReport(results: Checked[], isListed: (finding: Finding) => boolean): void {
  const lines = results.flatMap(({ scene, findings }) => [
    `${scene.name}: ${countOf(scene.walls.length, "wall")}, ${findings.length > 0 ? summarize(findings) : "nothing found"}`,
    ...findings.filter(isListed).map((finding) => lineOf(scene, finding)),
  ]);
  const all = results.flatMap(({ findings }) => findings);
  if (results.length > 1) lines.push(`In all: ${countOf(results.length, "scene")}, ${summarize(all)}`);
  if (!all.every(isListed)) lines.push("Add --all to list the minor findings.");
  console.log(lines.map(printable).join("\n"));
}

function chosenScenes(scenes: SceneData[], wanted: string | undefined): SceneData[] {
  if (wanted === undefined) return scenes;
  const chosen = scenes.filter(
    ({ _id, name }) => _id === wanted || name.toLowerCase() === wanted.toLowerCase(),
  );
  if (chosen.length > 0) return chosen;
  throw new CommandError(`No scene is named ${quote(wanted)}. Check without --scene to see their names.`);
}

/** Where each scene goes: into a folder, or into the one file that was named. */
function outputPaths(out: string, scenes: SceneData[], ending: string): string[] {
  if (isFolder(out))
    return pathsIn(
      out,
      scenes.map(({ name }) => name),
      ending,
    );
  if (scenes.length === 1) return [out];
  throw new CommandError(
    `${out} can hold one scene, not ${scenes.length}. Name a folder, or choose one with --scene.`,
  );
}

function formatFor(out: string, input: string, scene: SceneData): ExportFormat {
  if (UNIVERSAL_VTT.test(isFolder(out) ? input : out)) return "uvtt";
  return scene.levels.length > 0 || (generationOf(scene) ?? 0) >= 14 ? "v14" : "v13";
}

/** Universal VTT holds its image, where Foundry names it. */
function withMapEmbedded(scene: SceneData, images: SceneFile["images"]): SceneData {
  const src = scene.background.src ?? "";
  const image = images?.get(src);
  if (!image && !src.startsWith("data:"))
    warn(`Scene ${quote(scene.name)} is written without an image: the input holds none.`);
  if (!image) return scene;
  const url = `data:${image.type};base64,${Buffer.from(image.read()).toString("base64")}`;
  return replaceSources(scene, new Map([[src, url]]));
}

function writeMended(
  scenes: SceneData[],
  input: string,
  { images }: SceneFile,
  out: string,
  wanted?: ExportFormat,
): void {
  const exported = (scene: SceneData): object => {
    const format = wanted ?? formatFor(out, input, scene);
    if (format !== "v14" && scene.levels.length > 1)
      warn(`Scene ${quote(scene.name)} has levels, which only v14 can hold. Its initial level is written.`);
    const level = format !== "v14" && scene.levels.length > 1 ? scene.initialLevel : null;
    return exportScene(format === "uvtt" ? atPath(input, () => withMapEmbedded(scene, images)) : scene, {
      format,
      level,
    });
  };
  const write = (path: string, data: object): void =>
    writeOutput(path, `${JSON.stringify(data, null, 2)}\n`, input);
  const isUniversalVtt = (wanted ?? formatFor(out, input, scenes[0])) === "uvtt";
  if (scenes.length > 1 && !isUniversalVtt && !isFolder(out)) return write(out, scenes.map(exported));
  outputPaths(out, scenes, isUniversalVtt ? ".dd2vtt" : ".json").forEach((path, index) =>
    write(path, exported(scenes[index])),
  );
}

/** Prints the findings of every scene at a path, and tells whether the maps pass: after mending, if they are mended. */
export function checkPath(path: string, options: CheckOptions): { passes: boolean } {
  const { json, all, strict, fix, svg, openPortals } = options;
  const file = atPath(path, () => readOpened(openPath(path), path, { openPortals }));
  for (const out of [fix, svg]) if (out !== undefined) assertOutsideInput(out, path);
  file.warnings.forEach(warn);
  const scenes = chosenScenes(file.scenes, options.scene);
  const drawingPaths = svg === undefined ? [] : outputPaths(svg, scenes, ".svg");
  const fails = (finding: Finding): boolean => (strict ? finding.kind === "gap" : isLeak(finding));

  let results = scenes.map(check);
  if (json) {
    const list = results.flatMap(({ scene, findings }) =>
      findings.map((finding) => ({ scene: scene.name, ...finding })),
    );
    console.log(JSON.stringify(list, null, 2));
  } else printReport(results, (finding) => all || fails(finding));
  drawingPaths.forEach((out, index) =>
    writeOutput(out, drawFindings(scenes[index], results[index].findings), path),
  );
  if (fix !== undefined) {
    results = results.map(({ scene, findings }) =>
      check({ ...scene, walls: editedWalls(scene.walls, mendScene(scene, findings)) }),
    );
    writeMended(
      results.map(({ scene }) => scene),
      path,
      file,
      fix,
      options.format,
    );
    const left = results.flatMap(({ findings }) => findings);
    (json ? console.error : console.log)(
      printable(`Wrote ${fix}, mended: ${left.length > 0 ? summarize(left) : "nothing"} left.`),
    );
  }
  return { passes: !results.some(({ findings }) => findings.some(fails)) };
}
