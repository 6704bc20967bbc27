// The looks of lights in motion. `kind` counts from 1 in the order of ANIMATIONS; animation.glsl is the same.

// The looks that draw a pattern.
const EXTRAS = true;

fn hash(cell: vec2<f32>) -> f32 {
  let scrambled = fract(cell * vec2(0.3719, 0.5813) + 0.137) * 47.0;
  return fract(scrambled.x * scrambled.y + dot(scrambled, vec2(0.71, 0.113)));
}

fn noise(point: vec2<f32>) -> f32 {
  let cell = floor(point);
  let share = smoothstep(vec2(0.0), vec2(1.0), point - cell);
  let left = vec2(hash(cell), hash(cell + vec2(0.0, 1.0)));
  let right = vec2(hash(cell + vec2(1.0, 0.0)), hash(cell + 1.0));
  let column = mix(left, right, share.x);
  return mix(column.x, column.y, share.y);
}

fn clouds(point: vec2<f32>, drift: vec2<f32>) -> f32 {
  return 0.65 * noise(point + drift) + 0.35 * noise(2.1 * point - drift.yx + 9.0);
}

fn swell(angle: f32) -> f32 {
  return 0.5 + 0.5 * sin(angle);
}

// `point` is in radii from the source. Gives how far the light ebbs there, and how far its hue turns, from 0 to 1.
fn animate(kind: f32, point: vec2<f32>, time: f32) -> vec2<f32> {
  let look = i32(kind + 0.5);
  if (look == 0) {
    return vec2(0.0);
  }
  let flicker = 0.5 + 0.25 * sin(7.0 * time) + 0.15 * sin(11.3 * time + 1.0) + 0.1 * sin(23.7 * time);
  if (look == 1) {
    return vec2(0.3 * flicker, 0.0);
  }
  if (look == 3 || !EXTRAS) {
    return vec2(0.55 * swell(2.5 * time), 0.0);
  }
  let reach = length(point);
  let way = point / max(reach, 1e-4);
  let angle = atan2(way.y, way.x + 1e-6);
  // Keeps what depends on the direction from meeting in a point.
  let outward = smoothstep(0.0, 0.3, reach);
  var ebb = 0.0;
  var hue = 0.0;
  if (look == 2) {
    // Flame: tongues that lick outward.
    ebb = 0.2 * flicker + 0.55 * outward * noise(2.5 * way + vec2(2.0 * reach - 2.6 * time, 1.3 * time));
  } else if (look == 4) {
    // Ghost: pale wisps that curl.
    let curl = sin(4.0 * point.yx + vec2(0.9, -0.7) * time);
    ebb = 0.65 * smoothstep(0.0, 0.3, abs(noise(3.0 * point + 0.6 * curl + 0.2 * time) - 0.5));
  } else if (look == 5) {
    // Fog: banks that drift by.
    ebb = 0.9 * smoothstep(0.25, 0.75, clouds(3.0 * point, vec2(0.35, 0.12) * time));
  } else if (look == 6) {
    // Energy: a net of thin arcs that crackle.
    ebb = 0.55 * smoothstep(0.0, 0.09, abs(clouds(5.0 * point, vec2(1.1, -0.8) * time) - 0.5));
  } else if (look == 7) {
    // Dome: bands that slide over a half sphere, with a bright edge.
    let height = sqrt(max(0.0, 1.0 - reach * reach));
    ebb = 0.7 * height * swell(9.0 * asin(clamp(0.8 * point.x + 0.6 * height, -1.0, 1.0)) - 1.6 * time);
  } else if (look == 8) {
    // Wave: rings that run outward.
    ebb = 0.8 * swell(24.0 * reach - 4.0 * time);
  } else if (look == 9) {
    // Emanation: broad beams that turn.
    ebb = 0.85 * outward * swell(6.0 * angle - 2.4 * time);
  } else if (look == 10) {
    // Starlight: fine rays that twinkle.
    ebb = 0.7 * outward * smoothstep(0.25, 0.65, clouds(7.0 * way, vec2(0.7, 0.5) * time));
  } else if (look == 11) {
    // Fairy: patches of changing colour.
    ebb = 0.4 * noise(6.0 * point + vec2(time, -0.6 * time));
    hue = 0.8 * smoothstep(0.2, 0.8, noise(2.5 * point - 0.45 * time));
  } else {
    // Vortex: arms that spiral inward.
    ebb = 0.85 * outward * swell(3.0 * angle + 14.0 * reach + 3.2 * time);
  }
  return vec2(ebb, hue);
}

struct Clock {
  uClock: vec2<f32>,
}

@group(1) @binding(0) var<uniform> clock: Clock;

// The kind, the depth and the time of a source's animation.
fn motionOf(motion: vec4<f32>) -> vec3<f32> {
  return vec3(motion.x * clock.uClock.y, motion.y, clock.uClock.x * motion.z + motion.w);
}
