/** Empty tables for a specification's givens, in the forms that are read. */
import { statementsOf, type Specification } from "../../check/specification.js";
import { countValues } from "../../evaluate/enumerate.js";
import { ground } from "../../evaluate/evaluate.js";
import { unquoted } from "../../evaluate/literal.js";
import { BOOL_DOMAIN } from "../../syntax/build.js";
import { domainContains, freeNames } from "../../syntax/traverse.js";
import { constantsOf } from "../instance.js";
import { boundsOf } from "./read/sizes.js";
import {
  cornerOf,
  enumOf,
  isChosenFrom,
  keyHeadings,
  keysIdentity,
  shapeOf,
  SINGLES_HEADER,
  titleOf,
  type Field,
  type Shape,
} from "./shapes.js";
import { fitsGrid, grouped, headerOfMappings, TableWriter, type WrittenTable } from "./write.js";

/** A longer list of keys is left for the user to fill in. */
const MOST_KEYS = 1000;

export function templatesFor(spec: Specification): WrittenTable[] {
  const constants = constantsOf(spec);
  const writer = new TableWriter(constants);
  const shapes = statementsOf(spec, "given").map(shapeOf);

  /** The values of a key that the specification fixes. */
  const headingsOf = (key: Field | undefined): string[] => {
    const { environment } = constants;
    if (
      !key ||
      domainContains(key.domain, (expr) => expr.kind === "name" && !environment.has(expr.name))
    )
      return [];
    const values = ground(key.domain, environment);
    if (!values || "items" in values || countValues(values) > MOST_KEYS) return [];
    return writer.valuesIn(key.domain).map((value) => writer.cell(value, key.domain));
  };
  const isGrid = (shape: Shape): boolean =>
    fitsGrid(shape) && (shape.isTotal || headingsOf(shape.keys[1]).length > 0);
  const isMeasured = ({ name, kind }: Shape): boolean =>
    kind === "single" &&
    shapes
      .flatMap((shape) => boundsOf(shape, shape.isTotal))
      .some((bound) => freeNames(bound).size === 1 && freeNames(bound).has(name));

  const tableOf = (shape: Shape, group: readonly Shape[]): WrittenTable => {
    const name = unquoted(shape.name);
    const [key, second] = shape.keys;
    const under = (header: string[], firsts: readonly string[]): string[][] => [
      header,
      ...firsts.map((first) => header.map((_, at) => (at === 0 ? first : ""))),
    ];
    if (shape.kind === "single")
      return {
        name: "settings",
        rows: under(
          SINGLES_HEADER,
          group.map((each) => unquoted(each.name)),
        ),
      };
    if (shape.kind !== "mapping")
      return { name, rows: [keyHeadings(shape, shape.kind === "groups" ? 2 : undefined)] };
    if (isGrid(shape))
      return { name, rows: under([cornerOf(shape), ...headingsOf(second)], headingsOf(key)) };
    const rows = under(headerOfMappings(group), second ? [] : headingsOf(key));
    const isAboutKey = key && !second && shape.domain.kind !== "sequence";
    return { name: (isAboutKey && titleOf(key)) || name, rows };
  };

  const isAlone = (shape: Shape): boolean => isGrid(shape) || shape.domain.kind === "sequence";
  const columns = shapes.filter(
    (shape) => shape.kind === "mapping" && shape.keys.length === 1 && !isAlone(shape),
  );
  // A set of members that have a table anyway is a column of yes and no there.
  const asColumn = (shape: Shape): Shape =>
    shape.domain.kind === "set" &&
    shape.kind === "members" &&
    columns.some((each) => keysIdentity(each) === keysIdentity(shape))
      ? { ...shape, kind: "mapping", fields: [{ domain: BOOL_DOMAIN, path: [] }] }
      : shape;
  const tables = grouped(
    shapes.filter((shape) => !isMeasured(shape)).map(asColumn),
    isAlone,
  ).flatMap((group) => (group[0] ? [tableOf(group[0], group)] : []));
  const isListed = (type: string): boolean =>
    shapes.some(({ kind, keys, fields, isTotal }) => {
      const listing = kind === "mapping" && (isTotal || keys.length === 1) ? keys : [];
      const mentioning = isChosenFrom(spec, type) ? [] : fields;
      return [...listing, ...mentioning].some(({ domain }) => enumOf(domain) === type);
    });
  const lists = statementsOf(spec, "enum")
    .filter(({ name, members }) => !members && !isListed(name))
    .map(({ name }) => ({ name: unquoted(name), rows: [[unquoted(name)]] }));
  return [...lists, ...tables];
}
