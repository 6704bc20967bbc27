// A test of types: `npm run typecheck` compiles it, and nothing runs it.
import type { Actor, Scene, Tabletop, TokenDocument } from "../../src/api/index.js";

interface Place {
  x: number;
  y: number;
}
declare const [tabletop, scene, token, actor]: [Tabletop, Scene, TokenDocument, Actor];
declare const [place, anything, record, name]: [Place, object, Record<string, unknown>, string];
const { tokens, walls, lights, tiles } = scene;
const ends = [0, 0, 100, 100];

const one: TokenDocument = await tokens.create({ x: 100, sight: { range: null }, flags: { mine: { a: 1 } } });
const many: TokenDocument[] = await tokens.create([{}, place, anything, record, one, one.toObject()]);
await tokens.createDocuments([{ x: "100", hidden: 0, light: { color: 0xff8800 }, name: undefined }, ...many]);
await tokens.create(await actor.getTokenDocument(place));
await token.update({ "light.dim": 20, "flags.mine.-=a": null, "==delta": {}, [name]: 1, unknown: [] });
for (const changes of [anything, record, place]) await token.update(changes);
await token.update(record);
await walls.create([{ c: ends }, { c: [0, 0, 1, 1] as const, door: 1, threshold: { sight: 10 } }]);
await scene.update({ grid: { size: 50 }, levels: [{ name: "Cellar" }] });
await scene.createEmbeddedDocuments<TokenDocument>("Token", [place]);
await scene.updateEmbeddedDocuments(name, [{ _id: "a", x: "whatever that type takes" }]);
await tabletop.world.scenes.create([scene.toObject(), { walls: [{ c: ends }] }, scene]);
await tabletop.actors.create({ system: place, items: [{ name: "Bite" }], prototypeToken: { sight: {} } });
await actor.effects.create({ statuses: new Set(["blind"]) });
await tabletop.tokens.updateAll(({ x }) => ({ x: x + 1 }));

// @ts-expect-error not a number
await tokens.create({ x: "left" });
// @ts-expect-error in a list
await tokens.create([{ x: 1 }, { x: "left" }]);
// @ts-expect-error nested
await lights.create({ config: { dim: "far" } });
// @ts-expect-error not an object
await token.update({ light: 20 });
// @ts-expect-error not a list
await walls.createDocuments([{ c: "0,0,1,1" }]);
// @ts-expect-error not a boolean
await tiles.updateDocuments([{ _id: "a", hidden: "perhaps" }]);
// @ts-expect-error by the type's name
await scene.createEmbeddedDocuments("Token", [{ x: "left" }]);
// @ts-expect-error likewise
await actor.updateEmbeddedDocuments("ActiveEffect", [{ _id: "a", disabled: [] }]);
// @ts-expect-error an unsaved token
await actor.getTokenDocument({ x: "left" });
// @ts-expect-error an actor's parts
await actor.effects.create({ disabled: "perhaps" });
// @ts-expect-error the token layer
await tabletop.tokens.edit({ create: [{ x: "left" }] });
// @ts-expect-error a placeable
await tabletop.tokens.get("a")?.update({ x: "left" });
// @ts-expect-error a layer
await tabletop.walls.edit({ create: [{ c: ends, door: "yes" }] });
// @ts-expect-error all of a layer
await tabletop.lights.updateAll({ x: "left" });
