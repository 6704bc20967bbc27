#version 300 es
in vec3 vLocal;
in vec4 vFill;
out vec4 finalColor;

void main() {
  finalColor = vFill * (1.0 - smoothstep(1.0 - vLocal.z, 1.0, length(vLocal.xy)));
}
