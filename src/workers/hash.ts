/** FNV-1a, 32 bits. Stored fog records depend on it. */
export function hashBytes(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

const encoder = new TextEncoder();

export function hashText(text: string): number {
  return hashBytes(encoder.encode(text));
}
