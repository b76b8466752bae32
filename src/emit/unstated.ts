/** Accounts for the specification's constraints that a model does not state, so that none looks dropped. */
import { conjuncts } from "../algebra/scalars.js";
import { statementsOf } from "../check/specification.js";
import { piecesOf } from "../reformulate/pieces.js";
import type { RefinedModel } from "../space/assemble.js";
import type { Refinement } from "../space/refinement.js";
import { cached } from "../syntax/containers.js";
import { locate, textOf, type Span } from "../syntax/diagnostic.js";
import type { Expr } from "../syntax/tree.js";
import type { Block } from "./contents.js";

/** As in `the attribute maxSize of s`. */
function attributesFrom(constraint: Expr, { absorbed }: Refinement): string | undefined {
  const phrases = conjuncts(constraint)
    .flatMap((each) => absorbed.get(each) ?? [])
    .map(({ variable, attribute }) => `${attribute} of ${variable}`);
  if (phrases.length === 0) return undefined;
  return `the attribute${phrases.length > 1 ? "s" : ""} ${phrases.join(" and ")}`;
}

/** For each piece of a constraint that something else in the model stands for, what that is. */
function coversIn(model: RefinedModel, { implications }: Refinement): Map<Expr, string> {
  const covers = new Map<Expr, string>();
  for (const { name, consequence } of implications) {
    const { rule, replaced } = consequence;
    if (!rule.data.replaces || !model.implied.includes(name)) continue;
    for (const piece of replaced) covers.set(piece, `the implied constraints of ${rule.name}`);
  }
  for (const { variable, premises } of model.encodings.flat())
    for (const piece of premises) covers.set(piece, `the representation of ${variable.name}`);
  return covers;
}

function coverOf(constraint: Expr, covers: ReadonlyMap<Expr, string>): string {
  const pieces = covers.size > 0 ? conjuncts(constraint).flatMap((each) => piecesOf(each)) : [];
  return pieces.flatMap((piece) => covers.get(piece) ?? [])[0] ?? "the rest of the model";
}

/** The blocks, with a remark where a constraint became an attribute, and an empty block for each that has none. */
export function withUnstated(
  blocks: readonly Block[],
  refinement: Refinement,
  model: RefinedModel,
): Block[] {
  const covers = coversIn(model, refinement);
  const sites = new Map(refinement.sites.toReversed().map(({ span, value }) => [span, value]));
  const firsts = new Map<Span, Block>();
  for (const block of blocks) if (block.stated) cached(firsts, block.span, () => block);
  const replacements = new Map<Block, Block[]>();
  /** These go before the next constraint that has a block, or else after the last. */
  let waiting: Block[] = [];
  for (const { value, span } of statementsOf(refinement.spec, "constraint")) {
    const attributes = attributesFrom(value, refinement);
    const block = firsts.get(span);
    if (block) {
      const remark = attributes && `Part of this is ensured by ${attributes}.`;
      replacements.set(block, [...waiting, { ...block, remark }]);
      waiting = [];
    } else {
      const cover = attributes ?? coverOf(sites.get(span) ?? value, covers);
      const origin = `Ensured by ${cover}, line ${locate(span).line}: ${textOf(span)}`;
      waiting.push({ origin, span, stated: true, values: [] });
    }
  }
  const last = blocks.findLastIndex(({ stated }) => stated);
  const own = blocks.slice(0, last + 1).flatMap((block) => replacements.get(block) ?? block);
  return [...own, ...waiting, ...blocks.slice(last + 1)];
}
