struct LightUniforms {
  uClock: vec2<f32>,
}

@group(1) @binding(0) var<uniform> lightUniforms: LightUniforms;

struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) local: vec3<f32>,
  @location(1) color: vec4<f32>,
  @location(2) falloff: vec3<f32>,
}

const DIM = 0.55;

@vertex
fn mainVertex(
  @location(0) aPosition: vec2<f32>,
  @location(1) aLocal: vec3<f32>,
  @location(2) aColor: vec4<f32>,
  @location(3) aFalloff: vec4<f32>,
  @location(4) aMotion: vec4<f32>,
) -> Varyings {
  let time = lightUniforms.uClock.x * aMotion.z + aMotion.w;
  let flicker = 0.5 + 0.25 * sin(7.0 * time) + 0.15 * sin(11.3 * time + 1.0) + 0.1 * sin(23.7 * time);
  let pulse = 0.5 + 0.5 * sin(2.5 * time);
  let ebb = lightUniforms.uClock.y * (0.3 * aMotion.x * flicker + 0.55 * aMotion.y * pulse);
  let color = vec4(aColor.rgb, aColor.a * (1.0 - ebb));
  return Varyings(project(aPosition), aLocal, color, vec3(aFalloff.x * (1.0 - 0.6 * ebb), aFalloff.yz));
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  let reach = length(input.local.xy);
  let bright = input.falloff.x;
  let blur = 0.01 + 0.6 * input.falloff.y;
  let core = select(0.0, 1.0 - smoothstep(bright * (1.0 - blur), bright * (1.0 + blur), reach), bright > 0.0);
  let fade = 1.0 - smoothstep(1.0 - blur, 1.0, reach);
  let level = min(1.0, mix(DIM, 1.0, core) * input.color.a) * fade * smoothstep(0.0, 1.0, input.local.z);
  return vec4(input.color.rgb * level, 1.0 - smoothstep(1.0 - input.falloff.z, 1.0, reach));
}
