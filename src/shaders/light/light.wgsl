struct Varyings {
  @builtin(position) position: vec4<f32>,
  @location(0) local: vec3<f32>,
  @location(1) color: vec4<f32>,
  @location(2) falloff: vec3<f32>,
  @location(3) motion: vec3<f32>,
}

const DIM = 0.55;
const LIT = 0.125;

@vertex
fn mainVertex(
  @location(0) aPosition: vec2<f32>,
  @location(1) aLocal: vec3<f32>,
  @location(2) aColor: vec4<f32>,
  @location(3) aFalloff: vec4<f32>,
  @location(4) aMotion: vec4<f32>,
) -> Varyings {
  return Varyings(project(aPosition), aLocal, aColor, aFalloff.xyz, motionOf(aMotion));
}

@fragment
fn mainFragment(input: Varyings) -> @location(0) vec4<f32> {
  let motion = input.motion.y * animate(input.motion.x, input.local.xy, input.motion.z);
  let reach = length(input.local.xy);
  let bright = input.falloff.x * (1.0 - 0.6 * motion.x);
  let blur = 0.01 + 0.6 * input.falloff.y;
  let core = select(0.0, 1.0 - smoothstep(bright * (1.0 - blur), bright * (1.0 + blur), reach), bright > 0.0);
  let fade = (1.0 - smoothstep(1.0 - blur, 1.0, reach)) * smoothstep(0.0, 1.0, input.local.z) * (1.0 - motion.x);
  let level = min(1.0, mix(DIM, 1.0, core) * input.color.a) * fade;
  // A colourless light has no hue to turn, so it borrows one.
  let color = mix(input.color.rgb, max(input.color.gbr, vec3(0.5, 0.0, 0.5)), motion.y);
  let lit = 1.0 - smoothstep(1.0 - input.falloff.z, 1.0, reach);
  return vec4(color * fade, lit * mix(LIT, 1.0, level));
}
