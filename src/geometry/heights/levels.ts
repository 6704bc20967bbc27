import { assertFinite, assertHeightRange, describe } from "../arguments.js";
import { rectAround } from "../rect.js";
import type { Rect, SightLevels, Surface } from "../types.js";

export interface BoundedSurface extends Surface {
  bounds: Rect;
}

export interface Range {
  bottom: number;
  top: number;
}

const ENDLESS: Range = { bottom: -Infinity, top: Infinity };

/** A checked copy of a scene's levels and surfaces. */
export class Levels {
  readonly surfaces: readonly BoundedSurface[];
  readonly #ranges = new Map<string, Range>();

  constructor({ levels, surfaces }: SightLevels) {
    for (const { _id, elevation } of levels ?? []) {
      assertHeightRange(elevation ?? ENDLESS, `The elevation of level ${describe(_id)}`);
      this.#ranges.set(_id, { bottom: elevation?.bottom ?? -Infinity, top: elevation?.top ?? Infinity });
    }
    this.surfaces = (surfaces ?? []).map(checkedSurface);
  }

  /** The other levels that reach into the gap between two, each with its part of that gap. */
  between(first: Range, second: Range): [id: string, part: Range][] {
    const gapBottom = Math.min(first.top, second.top);
    const gapTop = Math.max(first.bottom, second.bottom);
    if (gapBottom >= gapTop) return [];
    return [...this.#ranges].flatMap(([id, range]) => {
      const part = { bottom: Math.max(range.bottom, gapBottom), top: Math.min(range.top, gapTop) };
      return part.bottom < part.top ? [[id, part]] : [];
    });
  }

  /** A level that the scene does not list is endless. */
  rangeOf(id: string | null | undefined): Range {
    return (id != null && this.#ranges.get(id)) || ENDLESS;
  }
}

function checkedSurface(surface: Surface, index: number): BoundedSurface {
  assertFinite(surface?.elevation, `The elevation of surface ${index}`);
  const isRing = (ring: readonly number[]): boolean => ring?.length % 2 === 0 && ring.every(Number.isFinite);
  if (!Array.isArray(surface.rings) || !surface.rings.every(isRing))
    throw new TypeError(`The rings of surface ${index} must be flat lists of finite x and y pairs.`);
  const rings = surface.rings.map((ring) => [...ring]);
  return { ...surface, rings, levels: surface.levels?.slice(), bounds: rectAround(rings.flat()) };
}
