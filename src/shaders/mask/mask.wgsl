struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) local: vec2<f32>,
  @location(1) style: vec4<f32>,
}

const DARK = 0.75;

@vertex
fn mainVertex(
  @location(0) aPosition: vec2<f32>,
  @location(1) aLocal: vec3<f32>,
  @location(2) aStyle: vec4<f32>,
) -> Varyings {
  return Varyings(project(aPosition), aLocal.xy, aStyle);
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  let style = input.style;
  let reach = length(input.local);
  let within = 1.0 - smoothstep(1.0 - style.z, 1.0, reach);
  let black = 1.0 - smoothstep(style.y - style.z, style.y, reach);
  let glow = style.w * (1.0 - smoothstep(0.5, 1.0, reach));
  return select(vec4(1.0, within, 0.0, glow), vec4(0.0, 0.0, within * mix(DARK, 1.0, black), 0.0), style.x > 0.5);
}
