// Members that Foundry's documents and tokens have, and the tabletop's have no use for themselves.
import { defineFallback } from "../../../api/warpgate/old-calls/restore.js";
import {
  ActiveEffect,
  Actor,
  BaseDocument,
  DocumentCollection,
  Item,
  Scene,
  TokenDocument,
  User,
} from "../../../main/documents/index.js";
import { Token } from "../../../main/layers/tokens/token.js";
import type { Tabletop } from "../../../main/tabletop.js";

type Getters<Self> = Record<string, (self: Self) => unknown>;

/** Getters that throw one sentence, for what the playground leaves out. Names are given as macros write them. */
export function lacking(what: string, ...names: string[]): Getters<unknown> {
  const refuse = (name: string) => (): never => {
    throw new Error(`${name} is not available, because the playground has no ${what}.`);
  };
  return Object.fromEntries(names.map((name) => [name.split(".").at(-1), refuse(name)]));
}

export function withGetters<Self extends object>(target: Self, getters: Getters<Self>): Self {
  for (const [name, read] of Object.entries(getters)) defineFallback(target, name, read);
  return target;
}

/** `game.user.targets`, with the helpers that Foundry gives every set. */
class Targets extends Set<Token> {
  get ids(): string[] {
    return [...this].map(({ id }) => id);
  }

  first(): Token | undefined {
    return [...this][0];
  }

  toObject(): Token[] {
    return [...this];
  }

  find(test: (token: Token) => unknown): Token | undefined {
    return [...this].find(test);
  }

  some(test: (token: Token) => unknown): boolean {
    return [...this].some(test);
  }

  filter(test: (token: Token) => unknown): Targets {
    return new Targets([...this].filter(test));
  }

  map(transform: (token: Token) => unknown): Targets {
    return new Targets([...this].map(transform) as Token[]);
  }
}

/** Macros move an actor's sheet out of the way. Here none is ever open. */
const CLOSED_SHEET = { rendered: false, minimize() {}, maximize() {}, close() {}, render() {} };

const fromSource = (fallbacks: Record<string, unknown>): Getters<BaseDocument> =>
  Object.fromEntries(
    Object.entries(fallbacks).map(([field, fallback]) => [
      field,
      (document: BaseDocument) => document.readField(field) ?? structuredClone(fallback),
    ]),
  );

/**
 * A macro meets documents in callbacks, hooks and other documents, so these go on the page's classes. Wrappers
 * would make two objects of one token.
 */
export function addFoundryMembers(tabletop: Tabletop): void {
  const { tokens, world } = tabletop;
  const placeableOf = (token: TokenDocument): Token | null =>
    (token.parent === tabletop.scene && tokens.get(token.id)) || null;
  withGetters(DocumentCollection.prototype, {
    reduce: ({ contents }) => contents.reduce.bind(contents),
    every: ({ contents }) => contents.every.bind(contents),
    values: ({ contents }) => contents.values.bind(contents),
  });
  withGetters(BaseDocument.prototype, {
    _source: (document) => document.toObject(),
    hasPlayerOwner: (document) =>
      world.users.some((user) => !user.isGM && document.testUserPermission(user, "OWNER")),
  });
  withGetters(TokenDocument.prototype, { object: placeableOf, ...fromSource({ detectionModes: [] }) });
  withGetters(Token.prototype, {
    scene: ({ document }) => document.parent,
    isOwner: ({ document }) => document.isOwner,
    isTargeted: (token) => tokens.targets.includes(token),
    visible: (token) => token.isVisible,
  });
  withGetters(Actor.prototype, {
    sheet: () => CLOSED_SHEET,
    itemTypes: ({ items }) => new Proxy({}, { get: (_, type) => items.filter((item) => item.type === type) }),
    getActiveTokens:
      (actor) =>
      (linkedOnly = false, asDocuments = false) =>
        tokens.placeables
          .filter(
            ({ document }) =>
              document.actor === actor || (!linkedOnly && !actor.isToken && document.actorId === actor.id),
          )
          .map((token) => (asDocuments ? token.document : token)),
    ...lacking("game system", "actor.getRollData", "actor.applyDamage"),
  });
  withGetters(Item.prototype, {
    actor: ({ parent }) => parent,
    ...lacking("game system", "item.use", "item.roll", "item.displayCard"),
  });
  withGetters(ActiveEffect.prototype, fromSource({ duration: {}, origin: null }));
  withGetters(Scene.prototype, { dimensions: dimensionsOf, ...lacking("templates", "scene.templates") });
  withGetters(User.prototype, {
    character: () => null,
    viewedScene: () => tabletop.scene?.id ?? null,
    targets: (user) => new Targets(tokens.placeables.filter(({ targeted }) => targeted.has(user))),
  });
}

export function dimensionsOf({ bounds, sceneRect, grid: { size, distance } }: Scene): object {
  const { x: sceneX, y: sceneY, width: sceneWidth, height: sceneHeight } = sceneRect;
  const frames = {
    rect: { ...bounds },
    sceneRect: { ...sceneRect },
    sceneX,
    sceneY,
    sceneWidth,
    sceneHeight,
  };
  return {
    width: bounds.width,
    height: bounds.height,
    size,
    distance,
    distancePixels: size / distance,
    ...frames,
  };
}
