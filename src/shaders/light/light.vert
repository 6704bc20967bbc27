#version 300 es
in vec2 aPosition;
in vec3 aLocal;
in vec4 aColor;
in vec4 aFalloff;
in vec4 aMotion;
out vec3 vLocal;
out vec4 vColor;
out vec3 vFalloff;

uniform mat3 uProjectionMatrix;
uniform vec2 uClock;

void main() {
  float time = uClock.x * aMotion.z + aMotion.w;
  float flicker = 0.5 + 0.25 * sin(7.0 * time) + 0.15 * sin(11.3 * time + 1.0) + 0.1 * sin(23.7 * time);
  float pulse = 0.5 + 0.5 * sin(2.5 * time);
  float ebb = uClock.y * (0.3 * aMotion.x * flicker + 0.55 * aMotion.y * pulse);
  vLocal = aLocal;
  vColor = vec4(aColor.rgb, aColor.a * (1.0 - ebb));
  vFalloff = vec3(aFalloff.x * (1.0 - 0.6 * ebb), aFalloff.yz);
  gl_Position = vec4((uProjectionMatrix * vec3(aPosition, 1.0)).xy, 0.0, 1.0);
}
