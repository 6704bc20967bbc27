import { passageEntered } from "../../../scene/regions/passages.js";
import type { Place } from "../../../scene/regions/regions.js";
import type { TokenData } from "../../../scene/types.js";
import type { DocumentChange } from "../../documents/index.js";
import type { TokenLayer } from "../tokens/token-layer.js";
import type { Token } from "../tokens/token.js";
import { choose } from "../ui/dom.js";

function placeOf(token: Token, { x, y, elevation, level }: TokenData): Place {
  return { ...token.getCenter(x, y), elevation, level: level ?? token.stage.current.level };
}

async function travel(token: Token, before: TokenData, historyStep: unknown): Promise<void> {
  const { stage, document } = token;
  const { scene } = stage.current;
  const { x, y } = document;
  const passage = passageEntered(scene.source, {
    from: placeOf(token, before),
    to: placeOf(token, document.source),
    snap: (center) => token.space.snap(center),
    // A scene that was imported under a new id still names its old one.
    isOtherScene: (id) => id !== scene.id && stage.world.scenes.has(id),
  });
  if (!passage) return;
  const isStillThere = (): boolean =>
    token.layer.get(token.id) === token && document.x === x && document.y === y;
  const go = async (place: Place | undefined): Promise<void> => {
    if (!place || !isStillThere()) return;
    const changes = {
      ...token.space.cornerFor(place),
      elevation: place.elevation,
      level: place.level ?? undefined,
    };
    await document.update(changes, { animate: false, historyStep, passage: true });
  };
  await token.animation;
  const { name, asks, destinations } = passage;
  if (!asks && destinations.length === 1) return go(destinations[0].place);
  if (!isStillThere() || !token.controlled) return;
  const answers = Object.fromEntries(destinations.map((destination, index) => [index, destination.name]));
  // Not awaited: the tabletop is settled while it waits for an answer.
  void choose(stage.ui, `${name}: take ${token.name || "the token"} to`, answers).then((answer) =>
    stage.frames.track(go(destinations[Number(answer)]?.place)),
  );
}

/** Takes the tokens that this user has just moved onto stairs or a teleport to the other end. */
export function takePassages(tokens: TokenLayer, change: DocumentChange): void {
  const { stage } = tokens;
  const { options, previous } = change;
  const isOwnMove = change.userId === stage.world.userId && options.history !== false && !options.passage;
  if (change.action !== "update" || !isOwnMove || !stage.current.scene.regions?.length) return;
  change.changes.forEach((changed, index) => {
    const token = tokens.get(changed._id as string);
    if (token && ("x" in changed || "y" in changed) && !("level" in changed))
      stage.frames.track(travel(token, previous[index] as TokenData, options.historyStep));
  });
}
