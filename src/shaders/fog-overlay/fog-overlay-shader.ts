import { Shader, type TextureSource } from "pixi.js";
import { createScreenPrograms } from "../screen/screen.js";
import fragment from "./fog-overlay.frag?raw";
import wgsl from "./fog-overlay.wgsl?raw";

const OFF_THE_PICTURE = [-1, -1, 0, 0];

/**
 * Lays the compositor's picture over the whole screen. Its output is opaque, and black wherever the picture is
 * empty or does not reach, so a blank or missing texture hides everything when it multiplies the map.
 */
export class FogOverlayShader extends Shader {
  constructor(picture: TextureSource) {
    super({
      ...createScreenPrograms("sightgate-fog-overlay", fragment, wgsl),
      resources: {
        overlay: {
          uWindow: { type: "vec4<f32>", value: new Float32Array(OFF_THE_PICTURE) },
          uUnknown: { type: "vec4<f32>", value: new Float32Array(4) },
          uRows: { type: "vec2<f32>", value: new Float32Array([1, 1]) },
        },
        uPicture: picture,
        uSampler: picture.style,
      },
    });
  }

  /** The picture is the first `rows` of the texture's `allRows`. */
  setRows(rows: number, allRows: number): void {
    this.resources.overlay.uniforms.uRows.set([rows / allRows, (rows - 0.5) / allRows]);
  }

  /** `window` is where the screen lies on the picture. With `unknown`, it draws that colour where nothing is known. */
  set(window: number[] | null, unknown?: number[]): void {
    const { overlay } = this.resources;
    overlay.uniforms.uWindow.set(window ?? OFF_THE_PICTURE);
    overlay.uniforms.uUnknown.set(unknown ? [...unknown, 1] : [0, 0, 0, 0]);
    overlay.update();
  }
}
