struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) local: vec2<f32>,
  @location(1) style: vec4<f32>,
  @location(2) motion: vec3<f32>,
}

const DARK = 0.75;

@vertex
fn mainVertex(
  @location(0) aPosition: vec2<f32>,
  @location(1) aLocal: vec3<f32>,
  @location(2) aStyle: vec4<f32>,
  @location(3) aMotion: vec4<f32>,
) -> Varyings {
  return Varyings(project(aPosition), aLocal.xy, aStyle, motionOf(aMotion));
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  let style = input.style;
  let reach = length(input.local);
  let within = 1.0 - smoothstep(1.0 - style.z, 1.0, reach);
  let black = 1.0 - smoothstep(style.y - style.z, style.y, reach);
  let glow = style.w * (1.0 - smoothstep(0.5, 1.0, reach));
  let ebb = input.motion.y * animate(input.motion.x, input.local, input.motion.z).x;
  let dark = within * mix(DARK, 1.0, black) * (1.0 - 0.5 * ebb);
  return select(vec4(1.0, within, 0.0, glow), vec4(0.0, 0.0, dark, 0.0), style.x > 0.5);
}
