struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) local: vec3<f32>,
  @location(1) fill: vec4<f32>,
}

@vertex
fn mainVertex(
  @location(0) aPosition: vec2<f32>,
  @location(1) aLocal: vec3<f32>,
  @location(2) aFill: vec4<f32>,
  @location(3) aFade: vec4<f32>,
) -> Varyings {
  return Varyings(project(aPosition), vec3(aLocal.xy, aFade.x), aFill);
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  return input.fill * (1.0 - smoothstep(1.0 - input.local.z, 1.0, length(input.local.xy)));
}
