/** Reads the definition of a global constraint, and the helper variables of any rule. */
import { termOf, type Term } from "../../check/signatures.js";
import { entryShape, indexVariable } from "../../globals/operands.js";
import {
  NEEDS,
  PICTURE_ROLES,
  TARGETS,
  type Form,
  type GlobalData,
  type HelperData,
  type Need,
  type OperandData,
  type SearchForm,
} from "../../syntax/globals.js";
import { parseDomainSnippet } from "../snippets.js";
import { checkNames, essence, fieldsOf, NOTHING, type Fields } from "./fields.js";
import type { Field, YamlReader } from "./yaml.js";

/** Only a native form may leave a helper to its constraint, since only there must that hold. */
export function readHelpers(
  yaml: YamlReader,
  field: Field | undefined,
  mayBeFree = false,
): HelperData[] {
  return yaml.entries(field).map((entry) => {
    const [, name = entry.name, listed] = /^(.*?)\s*\[(.*)\]$/.exec(entry.name) ?? [];
    const indices = listed?.split(",").map((index) => index.trim() || "?") ?? [];
    const { at } = entry;
    checkNames(
      yaml,
      [name, ...indices].map((each) => ({ name: each, at })),
    );
    const fields = fieldsOf(yaml, entry, "helper");
    if (fields.size > 0 && !fields.has("value") && (!mayBeFree || fields.has("first")))
      yaml.report(`the helper '${name}' needs 'value'`, at);
    if (fields.has("first") && indices.length === 0)
      yaml.report("only a matrix has a 'first'", at, `name its index, as in '${name}[i]'`);
    return {
      name,
      at,
      indices,
      domain: essence(yaml, fields.get("domain"), parseDomainSnippet) ?? NOTHING,
      first: essence(yaml, fields.get("first")),
      value: essence(yaml, fields.get("value")),
    };
  });
}

const TYPES = "int, bool, a letter for any type, list(…), entries(…) or matrix(letter, …)";

function isType(text: string): boolean {
  const [, list] = /^(?:list|entries)\((.*)\)$/.exec(text) ?? [];
  const [, entry] = /^matrix\([a-z],\s*(.*)\)$/.exec(text) ?? [];
  const inner = list ?? entry;
  return inner === undefined ? /^(?:int|bool|[a-z])$/.test(text) : isType(inner);
}

const indexVariablesOf = (shape: Term | undefined): string[] =>
  shape ? [indexVariable(shape) ?? [], indexVariablesOf(entryShape(shape))].flat() : [];

function readSees(yaml: YamlReader, field: Field | undefined): OperandData["sees"] {
  const word = yaml.text(field);
  if (!word || word.text === "values" || word.text === "positions")
    return word?.text as OperandData["sees"];
  return yaml.report("an operand sees 'values' or 'positions'", word.at);
}

function readOperands(yaml: YamlReader, fields: Fields): OperandData[] {
  const entries = yaml.entries(fields.get("operands"));
  checkNames(yaml, entries);
  const written = fields.get("sees");
  const names = entries.map(({ name }) => name);
  const each = written && yaml.isMap(written) ? yaml.fields(written, names, []) : undefined;
  const usual = each ? "positions" : readSees(yaml, written);
  const indexing = new Set<string>();
  const operands = entries.map((entry): OperandData => {
    const { text, at } = yaml.text(entry) ?? { text: "int", at: 0 };
    if (!isType(text)) yaml.report(`'${text}' is not a type`, at, `use ${TYPES}`);
    const type = isType(text) ? text : "int";
    for (const variable of indexVariablesOf(termOf(type))) {
      if (indexing.has(variable)) yaml.report(`'${variable}' already indexes a matrix`, at);
      indexing.add(variable);
    }
    return { name: entry.name, type, sees: readSees(yaml, each?.get(entry.name)) ?? usual };
  });
  const field = fields.get("operands");
  if (field && operands.length === 0) yaml.report("a global needs an operand", field.at);
  return operands;
}

function readForm(yaml: YamlReader, item: Field, kind: "form" | "native"): Form {
  const fields = fieldsOf(yaml, item, kind);
  const call = fields.get("call");
  if (kind === "native" && fields.has("into") === !!call)
    yaml.report("a native form has either 'call' or 'into'", item.at);
  const consistency = yaml.text(fields.get("consistency"));
  if (consistency && (consistency.text !== "domain" || !call))
    yaml.report("'consistency' can only be 'domain', beside a 'call'", consistency.at);
  return {
    at: item.at,
    when: essence(yaml, fields.get("when")),
    helpers: readHelpers(yaml, fields.get("helpers"), kind === "native"),
    into: essence(yaml, call ?? fields.get("into")) ?? NOTHING,
    calls: call && (consistency ? "domain" : "usual"),
  };
}

const readForms = (yaml: YamlReader, field: Field | undefined, kind: "form" | "native"): Form[] =>
  yaml.oneOrMore(field, "a form").map((item) => readForm(yaml, item, kind));

function readSearch(yaml: YamlReader, item: Field): SearchForm {
  const fields = fieldsOf(yaml, item, "branching");
  return {
    at: item.at,
    when: essence(yaml, fields.get("when")),
    unless: essence(yaml, fields.get("unless")),
    helpers: readHelpers(yaml, fields.get("helpers")),
    into: essence(yaml, fields.get("on")) ?? NOTHING,
    leastFirst: yaml.flag(fields.get("least-first")) ?? false,
  };
}

/** Only values that are compared for nothing but equality can all have 1 added. */
const isShiftable = ({ type, sees }: OperandData): boolean =>
  sees !== undefined && /^(?:[a-z]|list\([a-z]\))$/.test(type);

function readSavileRow(
  yaml: YamlReader,
  field: Field | undefined,
  operands: readonly OperandData[],
): GlobalData["savileRow"] {
  if (!field) return undefined;
  if (!yaml.isMap(field)) return yaml.flag(field) ? { reified: false, shifted: false } : undefined;
  const fields = fieldsOf(yaml, field, "savile-row");
  const shifted = yaml.flag(fields.get("shifted")) ?? false;
  if (shifted && !operands.every(isShiftable))
    yaml.report("'shifted' needs 'sees', and operands of types such as a and list(a)", field.at);
  return {
    when: essence(yaml, fields.get("when")),
    reified: yaml.flag(fields.get("reified")) ?? false,
    shifted,
  };
}

/** A solver's name in place of forms stands for that solver's forms. */
function readNatives(yaml: YamlReader, natives: Fields | undefined): GlobalData["native"] {
  const found: Partial<Record<string, readonly Form[]>> = {};
  for (const [target, field] of natives ?? []) {
    if (target === "savile-row") continue;
    const other = yaml.isText(field) ? yaml.text(field) : undefined;
    if (!other) found[target] = readForms(yaml, field, "native");
    else if (Object.hasOwn(found, other.text)) found[target] = found[other.text];
    else yaml.report(`'${other.text}' is not a solver whose forms are given above`, other.at);
  }
  return found;
}

function readNeed(yaml: YamlReader, field: Field | undefined): Need | undefined {
  const word = yaml.text(field);
  const need = NEEDS.find((each) => each === word?.text);
  if (word && !need) yaml.report(`'serves' is one of ${NEEDS.join(", ")}`, word.at);
  return need;
}

function readPicture(
  yaml: YamlReader,
  field: Field | undefined,
  operands: readonly OperandData[],
): GlobalData["picture"] {
  if (!field) return undefined;
  const isOfRectangles = yaml.entries(field).some(({ name }) => name === "x");
  const { required, optional } = PICTURE_ROLES[isOfRectangles ? 1 : 0];
  const roles = [...yaml.fields(field, [...required, ...optional], required)].map(
    ([role, each]) => {
      const { text, at } = yaml.text(each) ?? NOTHING;
      if (text && !operands.some(({ name, type }) => name === text && entryShape(termOf(type))))
        yaml.report(`'${text}' is not an operand that is a list`, at);
      return [role, text] as const;
    },
  );
  return Object.fromEntries(roles);
}

export function readGlobal(yaml: YamlReader, field: Field): GlobalData {
  const fields = fieldsOf(yaml, field, "definition");
  const name = yaml.text(fields.get("name")) ?? NOTHING;
  const aliases = yaml
    .oneOrMore(fields.get("aliases"), "a name")
    .flatMap((each) => yaml.text(each) ?? []);
  checkNames(
    yaml,
    [name, ...aliases].map(({ text, at }) => ({ name: text, at })),
  );
  const written = fields.get("native");
  const natives = written ? yaml.fields(written, ["savile-row", ...TARGETS], []) : undefined;
  const means = fields.get("means");
  const operands = readOperands(yaml, fields);
  return {
    name: name.text,
    at: name.at,
    doc: yaml.text(fields.get("doc"))?.text ?? "",
    aliases: aliases.map(({ text }) => text),
    serves: readNeed(yaml, fields.get("serves")),
    operands,
    result: essence(yaml, fields.get("result"), parseDomainSnippet),
    requires: essence(yaml, fields.get("requires")),
    meaning: {
      at: means?.at ?? field.at,
      helpers: readHelpers(yaml, fields.get("helpers")),
      into: essence(yaml, means) ?? NOTHING,
    },
    simplify: readForms(yaml, fields.get("simplify"), "form"),
    decompose: readForms(yaml, fields.get("decompose"), "form"),
    implies: readForms(yaml, fields.get("implies"), "form"),
    search: yaml.oneOrMore(fields.get("search"), "a search").map((item) => readSearch(yaml, item)),
    cost: essence(yaml, fields.get("cost")),
    picture: readPicture(yaml, fields.get("picture"), operands),
    savileRow: readSavileRow(yaml, natives?.get("savile-row"), operands),
    native: readNatives(yaml, natives),
  };
}
