/**
 * The marked blocks of a model's text, each of which breaks a symmetry. Users edit models, so the
 * manifest holds each block's hash, and what it says of a block lapses once that has changed.
 */
import { hashOf } from "../syntax/hash.js";

export const endOfBlock = (names: readonly string[]): string =>
  `End of symmetry breaking: ${names.join(", ")}`;

const BLOCK = /^[ \t]*\$ Symmetry breaking of .*$([^]*?)^[ \t]*\$ End of symmetry breaking\b/gm;

/** Comments, layout and the comma that leads to the next constraint make no difference. */
export function hashOfBlock(constraints: string): string {
  const bare = constraints.replace(/\$.*|\s/g, "").replace(/^,|,$/g, "");
  return hashOf(bare).toString(16).padStart(8, "0");
}

export const placesOfBlocks = (model: string): { hash: string; start: number; end: number }[] =>
  [...model.matchAll(BLOCK)].map(({ 0: whole, 1: constraints = "", index }) => ({
    hash: hashOfBlock(constraints),
    start: index,
    end: index + whole.length,
  }));

export const hashesOfBlocks = (model: string): Set<string> =>
  new Set(placesOfBlocks(model).map(({ hash }) => hash));
