import { asRecord, type PlainData, randomId } from "../../../scene/plain-data.js";
import type { SenseStatus } from "../../../scene/tokens/detection.js";
import { givesStatus, listOf, STATUS_ICONS } from "../../../scene/tokens/senses.js";
import { STATUS_EFFECTS } from "../ui/icons.js";
import type { Token } from "./token.js";

export const STATUS_HINTS: Record<SenseStatus, string> = {
  blind: "Sees nothing, but keeps its other senses",
  invisible: "Ordinary sight does not find it",
  burrow: "Neither sees nor is seen, but can be felt",
  fly: "Cannot be felt by its tremors",
  hover: "Cannot be felt by its tremors",
};

/** An effect that does more than give this status may be a game master's own work, so it is only disabled. */
function isBare(effect: unknown): boolean {
  const { statuses, changes, system, description } = asRecord(effect);
  return (
    listOf(statuses).length === 1 && !description && listOf(asRecord(system).changes ?? changes).length === 0
  );
}

export async function setStatus(token: Token, status: SenseStatus, isOn: boolean): Promise<void> {
  const { actor, document } = token;
  const img = STATUS_ICONS[status];
  const present = listOf(actor?.source.effects ?? document.delta.effects).map(asRecord);
  if (isOn) {
    const effect = { name: STATUS_EFFECTS.get(img)?.label, img, statuses: [status] };
    if (actor) await actor.effects.create(effect);
    else await token.update({ "delta.effects": [...present, { ...effect, _id: randomId() }] });
    return;
  }
  const effects = present.flatMap((effect): PlainData[] => {
    if (!givesStatus(effect, status)) return [effect];
    return isBare(effect) ? [] : [{ ...effect, disabled: true }];
  });
  if (actor) await actor.update({ effects }, { recursive: false });
  else if (present.length > 0) await token.update({ "delta.effects": effects });
  if (token.effects.includes(img)) await token.toggleEffect(img);
  if (token.overlayEffect === img) await token.toggleOverlay(img);
}
