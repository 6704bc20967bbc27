#version 300 es
in vec3 vLocal;
in vec4 vColor;
in vec3 vFalloff;
out vec4 finalColor;

const float DIM = 0.55;

void main() {
  float reach = length(vLocal.xy);
  float bright = vFalloff.x;
  float blur = 0.01 + 0.6 * vFalloff.y;
  float core = bright > 0.0 ? 1.0 - smoothstep(bright * (1.0 - blur), bright * (1.0 + blur), reach) : 0.0;
  float fade = 1.0 - smoothstep(1.0 - blur, 1.0, reach);
  float level = min(1.0, mix(DIM, 1.0, core) * vColor.a) * fade * smoothstep(0.0, 1.0, vLocal.z);
  finalColor = vec4(vColor.rgb * level, 1.0 - smoothstep(1.0 - vFalloff.z, 1.0, reach));
}
