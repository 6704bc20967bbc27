export const NO_WEBGL2 = "Sightgate needs WebGL2, which this browser does not offer or has turned off.";

/** The graphics context cannot be trusted to draw the fog. */
export class ShaderError extends Error {}

/**
 * Makes a context refuse to go on without a shader. PixiJS falls back to WebGL1, and only logs a program that
 * does not link, which would leave the map drawn and its fog out.
 */
export function guardPrograms(gl: WebGL2RenderingContext): void {
  if (typeof gl.texStorage2D !== "function") throw new ShaderError(NO_WEBGL2);
  const link = gl.linkProgram.bind(gl);
  gl.linkProgram = (program) => {
    link(program);
    if (gl.getProgramParameter(program, gl.LINK_STATUS) || gl.isContextLost()) return;
    const logs = (gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderInfoLog(shader));
    const log = [...logs, gl.getProgramInfoLog(program)].join(" ").trim();
    throw new ShaderError(`Sightgate needs WebGL2, and a shader does not work on this graphics card: ${log}`);
  };
}
