import type { World } from "../../main/documents/index.js";
import { choose } from "../../main/layers/ui/dom.js";
import { countOf } from "../../scene/limits.js";
import { dataEquals, randomId } from "../../scene/plain-data.js";
import { findSources, replaceSources } from "../../scene/stored-images.js";
import type { SceneData } from "../../scene/types.js";

const ANSWERS = { replace: "Replace", both: "Keep both", continue: "Continue" };

/** The name, or the first of "name (2)", "name (3)" and so on that no scene has. */
export function freeSceneName({ scenes }: World, name: string): string {
  let free = name;
  for (let copy = 2; scenes.getName(free); copy++) free = `${name} (${copy})`;
  return free;
}

/**
 * Which of a file's scenes to store, and which to show. Where one of them is stored already and differs, the user
 * says what happens, once for the whole file. Undefined if they cancel.
 */
export async function settleReopening(
  world: World,
  scenes: SceneData[],
): Promise<{ toStore: SceneData[]; shownId: string } | undefined> {
  const fresh = scenes.filter(({ _id }) => !world.scenes.has(_id));
  const differing = scenes.filter(
    (scene) => !fresh.includes(scene) && !dataEquals(world.scenes.get(scene._id)!.snapshot(), scene),
  );
  const answer = differing.length > 0 ? await ask(world, differing) : "continue";
  if (!answer) return undefined;
  const taken = answer === "continue" ? [] : differing;
  const toStore = scenes.filter((scene) => fresh.includes(scene) || taken.includes(scene));
  const newIds = new Map(answer === "both" ? differing.map(({ _id }) => [_id, randomId()]) : []);
  return {
    toStore: toStore.map((scene) => withNewIds(world, scene, newIds)),
    shownId: newIds.get(scenes[0]._id) ?? scenes[0]._id,
  };
}

function ask(world: World, scenes: SceneData[]): Promise<keyof typeof ANSWERS | undefined> {
  const [what, them] =
    scenes.length > 1
      ? [`${countOf(scenes.length, "scene")} of this file`, "them"]
      : [`"${world.scenes.get(scenes[0]._id)!.name}"`, "it"];
  const options = `Continue with ${them}, replace ${them} and lose what you prepared, or keep both?`;
  return choose(document.body, `You have your own version of ${what}. ${options}`, ANSWERS);
}

/** Stairs name their destination by its scene's id, and must lead to the copy. */
function withNewIds(world: World, scene: SceneData, newIds: Map<string, string>): SceneData {
  if (newIds.size === 0) return scene;
  const moved = (uuid: string): string => uuid.replace(/(?<=^Scene\.)[^.]+/, (id) => newIds.get(id) ?? id);
  const uuids = [...findSources(scene, (text) => moved(text) !== text)];
  const linked = replaceSources(scene, new Map(uuids.map((uuid) => [uuid, moved(uuid)])));
  const _id = newIds.get(scene._id);
  return _id ? { ...linked, _id, name: freeSceneName(world, scene.name) } : linked;
}
