import {
  compileHighShaderGlProgram,
  type GlProgram,
  localUniformBitGl,
  Matrix,
  Mesh,
  MeshGeometry,
  Shader,
  type Texture,
  textureBitGl,
  roundPixelsBitGl,
} from "pixi.js";
import { type Area, triangulateArea } from "../../../geometry/area.js";

/** Shared: PixiJS would compile each new one again, and a roof's opening is a new mesh with every step. */
let glProgram: GlProgram | undefined;

/**
 * The shader of batches chooses among all textures for every pixel, which takes three times as long without a
 * graphics card. The one that unbatched meshes share would keep a destroyed texture bound.
 */
function shaderFor({ source }: Texture): Shader {
  const bits = [localUniformBitGl, textureBitGl, roundPixelsBitGl];
  const textureUniforms = { uTextureMatrix: { type: "mat3x3<f32>", value: new Matrix() } };
  glProgram ??= compileHighShaderGlProgram({ name: "sightgate-area", bits });
  return new Shader({ glProgram, resources: { uTexture: source, textureUniforms } });
}

/** An area filled with a texture that repeats every `period` pixels. Its geometry goes when it is destroyed. */
export function createAreaMesh(area: Area, texture: Texture, period = 1): Mesh<MeshGeometry, Shader> {
  const { vertices, indices } = triangulateArea(area);
  const positions = new Float32Array(vertices);
  const geometry = new MeshGeometry({ positions, uvs: positions.map((value) => value / period), indices });
  const shader = shaderFor(texture);
  return new Mesh({ geometry, shader, visible: indices.length > 0 }).once("destroyed", () => {
    shader.destroy();
    geometry.destroy(true);
  });
}

/** What an area mesh's texture coordinates are multiplied by. It may be changed in place. */
export function textureMatrixOf({ shader }: Mesh<MeshGeometry, Shader>): Matrix {
  return shader!.resources.textureUniforms.uniforms.uTextureMatrix;
}
