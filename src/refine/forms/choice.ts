/** A value that is chosen from among several by conditions. */
import { component, single } from "../../algebra/lists.js";
import { operation, TRUE, tupleOf } from "../../syntax/build.js";
import type { Expr } from "../../syntax/tree.js";
import { withFields, type Type } from "../../syntax/types.js";
import { arbitrary, fieldOf, variantOf, type Field } from "../literals.js";
import { any, sum } from "../loops/folds.js";
import { mapItems, rewalk, when } from "../loops/walk.js";
import type { Scope } from "../scope.js";

/** The one item of a list that has at most one. */
export function theItem(list: Expr, type: Type, scope: Scope): Expr {
  if (list.kind === "matrix") return list.items[0] ?? arbitrary(type);
  if (list.kind === "comprehension" && list.qualifiers.every(({ kind }) => kind === "if"))
    return list.body;
  switch (type.kind) {
    case "any":
      return arbitrary(type);
    case "int":
      return sum(list, scope);
    case "bool":
      return any(list, scope);
    case "tuple":
      return tupleOf(
        type.items.map((item, at) =>
          theItem(
            mapItems(list, scope, (each) => component(each, at)),
            item,
            scope,
          ),
        ),
      );
    case "variant": {
      const fields = withFields(type, type.items).map(([name, inner]): Field => {
        const values = rewalk(list, scope, (each, deeper) => {
          const { active, value } = fieldOf(each, name, inner);
          return when(active, deeper, () => single(value));
        });
        const active = any(
          mapItems(values, scope, () => TRUE),
          scope,
        );
        return { name, active, value: theItem(values, inner, scope) };
      });
      return variantOf(fields, type);
    }
    default:
      return operation("the", [list], type);
  }
}
