/** The 32-bit FNV-1a hash, which is enough to notice an edit. `earlier` continues the hash of what came before. */
export function hashOf(text: string, earlier = 0x811c9dc5): number {
  let hash = earlier;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}
