import { Filter, GlProgram, type TextureSource } from "pixi.js";
// A renderer made with `skipExtensionImports`, as the tabletop's is, would know no filters otherwise.
import "pixi.js/filters";
import vertex from "../filter.vert?raw";
import fragment from "./grade.frag?raw";

/**
 * Changes the map's saturation, contrast and haze, which multiplying cannot, by the strip under the compositor's
 * picture. It runs on the page's own renderer, which is always WebGL.
 */
export class GradeFilter extends Filter {
  constructor(picture: TextureSource) {
    super({
      glProgram: GlProgram.from({
        name: "sightgate-grade",
        vertex,
        fragment,
        preferredFragmentPrecision: "highp",
      }),
      resolution: "inherit",
      resources: {
        grade: {
          uWindow: { type: "vec4<f32>", value: new Float32Array(4) },
          uStrip: { type: "vec4<f32>", value: new Float32Array(4) },
        },
        uPicture: picture,
      },
    });
  }

  /** `window` is where the screen lies on the viewport. The strip is the picture's rows from `firstRow` on. */
  set(window: number[], screen: { width: number; height: number }, firstRow: number): void {
    const { uniforms } = this.resources.grade;
    const rows: number = this.resources.uPicture.height;
    uniforms.uWindow.set([window[0], window[1], window[2] / screen.width, window[3] / screen.height]);
    uniforms.uStrip.set([firstRow + 0.5, rows - 0.5, firstRow, rows - firstRow].map((row) => row / rows));
  }
}
