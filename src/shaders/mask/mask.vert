#version 300 es
in vec2 aPosition;
in vec3 aLocal;
in vec4 aStyle;
out vec2 vLocal;
out vec4 vStyle;

uniform mat3 uProjectionMatrix;

void main() {
  vLocal = aLocal.xy;
  vStyle = aStyle;
  gl_Position = vec4((uProjectionMatrix * vec3(aPosition, 1.0)).xy, 0.0, 1.0);
}
