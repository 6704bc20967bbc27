#version 300 es
in vec2 aPosition;
out vec2 vUv;

uniform mat3 uProjectionMatrix;

// Covers the whole target, whatever the transforms above the mesh are.
void main() {
  vUv = aPosition;
  gl_Position = vec4((2.0 * aPosition - 1.0) * vec2(1.0, sign(uProjectionMatrix[1][1])), 0.0, 1.0);
}
