import { Shader } from "pixi.js";
import globals from "../globals.wgsl?raw";
import { createPrograms } from "../programs.js";
import fragment from "./fill.frag?raw";
import vertex from "./fill.vert?raw";
import wgsl from "./fill.wgsl?raw";

/** `aFill`: the colour. `aFade`: the width over which it fades at the rim, in radii. */
export const FILL_ATTRIBUTES = ["aFill", "aFade"];

/** Writes one colour, premultiplied by its fade. */
export function createFillShader(): Shader {
  return new Shader({ ...createPrograms("sightgate-fill", vertex, fragment, globals + wgsl), resources: {} });
}
