import { AnimatedShader } from "../animation/animated-shader.js";
import fragment from "./mask.frag?raw";
import vertex from "./mask.vert?raw";
import wgsl from "./mask.wgsl?raw";

/** `aStyle`: 1 for darkness; its black radius and the rim's width, in radii; 1 for a token's eyes. */
export const MASK_ATTRIBUTES = ["aStyle", "aMotion"];

/** Writes line of sight in red, range in green, darkness in blue, and how well eyes see unlit ground in alpha. */
export function createMaskShader(): AnimatedShader {
  return new AnimatedShader("sightgate-mask", vertex, fragment, wgsl);
}
