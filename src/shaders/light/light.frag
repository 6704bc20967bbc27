#version 300 es
in vec3 vLocal;
in vec4 vColor;
in vec3 vFalloff;
in vec3 vMotion;
out vec4 finalColor;

const float DIM = 0.55;
const float LIT = 0.125;

#include <animation>

void main() {
  vec2 motion = vMotion.y * animate(vMotion.x, vLocal.xy, vMotion.z);
  float reach = length(vLocal.xy);
  float bright = vFalloff.x * (1.0 - 0.6 * motion.x);
  float blur = 0.01 + 0.6 * vFalloff.y;
  float core = bright > 0.0 ? 1.0 - smoothstep(bright * (1.0 - blur), bright * (1.0 + blur), reach) : 0.0;
  float fade = (1.0 - smoothstep(1.0 - blur, 1.0, reach)) * smoothstep(0.0, 1.0, vLocal.z) * (1.0 - motion.x);
  float level = min(1.0, mix(DIM, 1.0, core) * vColor.a) * fade;
  // A colourless light has no hue to turn, so it borrows one.
  vec3 color = mix(vColor.rgb, max(vColor.gbr, vec3(0.5, 0.0, 0.5)), motion.y);
  float lit = 1.0 - smoothstep(1.0 - vFalloff.z, 1.0, reach);
  finalColor = vec4(color * fade, lit * mix(LIT, 1.0, level));
}
