#version 300 es
in vec2 vLocal;
in vec4 vStyle;
in vec3 vMotion;
out vec4 finalColor;

const float DARK = 0.75;

#include <animation>

void main() {
  float reach = length(vLocal);
  float within = 1.0 - smoothstep(1.0 - vStyle.z, 1.0, reach);
  float black = 1.0 - smoothstep(vStyle.y - vStyle.z, vStyle.y, reach);
  float glow = vStyle.w * (1.0 - smoothstep(0.5, 1.0, reach));
  float dark = within * mix(DARK, 1.0, black) * (1.0 - 0.5 * vMotion.y * animate(vMotion.x, vLocal, vMotion.z).x);
  finalColor = vStyle.x > 0.5 ? vec4(0.0, 0.0, dark, 0.0) : vec4(1.0, within, 0.0, glow);
}
