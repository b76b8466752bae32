/** A stand-in as the subject of the rules that read constraints, and what they find said of the old variable. */
import type { Candidate } from "../../refine/layout/options.js";
import type { StandIn } from "../../refine/layout/stand-ins.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import type { Subject } from "../facts.js";
import { piecesOf } from "../pieces.js";

/** Each function takes pieces of the restated constraints, and gives pieces of the old ones. */
export interface Restated {
  readonly subject: Subject;
  /** Those that they come from. */
  readonly sourcesOf: (pieces: readonly Expr[]) => Expr[];
  /** Those that say no more than they do. */
  readonly standingFor: (pieces: readonly Expr[]) => Expr[];
}

/** `domain` is the stand-in's, in core form. */
export function restatedOn(standIn: StandIn, domain: Domain, old: Subject): Restated {
  const { facts } = old;
  const restate = (expr: Expr): Expr => standIn.restate(facts.seenThrough(expr));
  const pairs = old.constraints
    .flatMap(piecesOf)
    .filter((piece) => facts.namesIn(piece).has(old.variable.name))
    .map((piece) => ({ piece, restated: restate(piece) }));
  facts.narrow(standIn.name.name, domain);
  const subject = {
    variable: standIn.name,
    domain,
    constraints: pairs.map(({ restated }) => restated),
    objectives: old.objectives.map(restate),
    facts,
  };
  const those = (how: "some" | "every") => (met: readonly Expr[]) =>
    pairs
      .filter(({ restated }) => piecesOf(restated).length > 0)
      .filter(({ restated }) => piecesOf(restated)[how]((each) => met.includes(each)))
      .map(({ piece }) => piece);
  return { subject, sourcesOf: those("some"), standingFor: those("every") };
}

/** A candidate for the stand-in, with its premises and those of the candidates inside it traced back. */
export function tracedBack(candidate: Candidate, restated: Restated): Candidate {
  const { premises = [], sources = [], standIn, menus } = candidate;
  const inner = standIn && menus.map((menu) => menu.map((each) => tracedBack(each, restated)));
  return {
    ...candidate,
    premises: restated.standingFor(premises),
    sources: restated.sourcesOf(sources),
    menus: inner ?? menus,
  };
}
