/** Puts one pass on its own: text in, text out, under a few declarations. */
import { newContext, throwIfFaulty } from "../../src/check/context.js";
import { checkExpr } from "../../src/check/expressions.js";
import { check } from "../../src/check/specification.js";
import { loadRules } from "../../src/files/rule-folders.js";
import { refine } from "../../src/refine/engine/rewrite.js";
import { withConditions } from "../../src/refine/scope.js";
import { Refinement } from "../../src/space/refinement.js";
import { Space } from "../../src/space/space.js";
import { Speller } from "../../src/emit/explain/spelling.js";
import { parse, parseExpression, wholeOf } from "../../src/syntax/parse/parser.js";
import { showExpr } from "../../src/syntax/print/printer.js";
import { freeNames, substitute } from "../../src/syntax/traverse.js";

export const rules = loadRules([]);

export const show = (expr) => expr && showExpr(new Speller().spell([expr])[0]);

export const specification = (text) => check(parse({ name: "s.essence", text }));

export function setting(declarations, represent = [], channelling = false) {
  const spec = specification(declarations);
  const settings = { symmetryBreaking: true, unnamedSymmetryBreaking: "none" };
  const refinement = new Refinement(spec, rules, settings);
  const space = new Space(refinement, channelling, represent);
  const scope = refinement.declarations.scope(undefined, (variable) =>
    variable.role === "find" ? space.choiceAt(space.recommended(), variable) : variable.initial,
  );
  const core = (text) => {
    const context = newContext("rule", spec.scope);
    const checked = checkExpr(parseExpression(wholeOf({ name: "e", text }), "rule"), context);
    throwIfFaulty(context);
    return checked;
  };
  return {
    ...{ spec, refinement, space, scope, core },
    normal: (text) => refine(core(text), scope),
    /** A scalar expression over the model's names, as it is written, with nothing simplified. */
    written(text) {
      const expr = core(text);
      const names = [...freeNames(expr)].map((name) => [name, refine(core(name), scope)]);
      return substitute(expr, new Map(names));
    },
    /** The normal form, and the conditions for it to be defined. */
    refined(text) {
      const { value, conditions } = withConditions(scope, (inner) => refine(core(text), inner));
      return show(value) + conditions.map((each) => ` if ${show(each)}`).join("");
    },
  };
}

/** Rows of `input  ==>  expected`. */
export const rows = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split("==>").map((part) => part.trim()));
