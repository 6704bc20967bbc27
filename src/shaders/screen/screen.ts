import { Geometry } from "pixi.js";
import type { Rect } from "../../geometry/types.js";
import globals from "../globals.wgsl?raw";
import { createPrograms, type Programs } from "../programs.js";
import vertex from "./screen.vert?raw";
import vertexWgsl from "./screen.wgsl?raw";

/** For an effect that covers its whole target, and so needs only a fragment stage. */
export function createScreenPrograms(name: string, fragment: string, fragmentWgsl: string): Programs {
  return createPrograms(name, vertex, fragment, globals + vertexWgsl + fragmentWgsl);
}

export function createScreenQuad(): Geometry {
  return new Geometry({
    attributes: { aPosition: [0, 0, 1, 0, 1, 1, 0, 1] },
    indexBuffer: [0, 1, 2, 0, 2, 3],
  });
}

/** Where `view` lies on a texture that covers `covered`: its corner and size, as shares of the texture. */
export function windowOnto(view: Rect, covered: Rect): number[] {
  const { x, y, width, height } = covered;
  return [(view.x - x) / width, (view.y - y) / height, view.width / width, view.height / height];
}
