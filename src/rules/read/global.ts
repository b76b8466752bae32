/** Reads the definition of a global constraint, and the helper variables of any rule. */
import { termOf, type Term } from "../../check/signatures.js";
import { entryShape, indexVariable } from "../../globals/operands.js";
import {
  PICTURE_ROLES,
  TARGETS,
  type Form,
  type GlobalData,
  type HelperData,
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

function readSavileRow(yaml: YamlReader, field: Field | undefined): GlobalData["savileRow"] {
  if (!field) return undefined;
  if (!yaml.isMap(field)) return yaml.flag(field) ? { reified: false } : undefined;
  const fields = fieldsOf(yaml, field, "savile-row");
  return {
    when: essence(yaml, fields.get("when")),
    reified: yaml.flag(fields.get("reified")) ?? false,
  };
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
  const native = TARGETS.flatMap((target) =>
    natives?.has(target) ? [[target, readForms(yaml, natives.get(target), "native")] as const] : [],
  );
  const means = fields.get("means");
  const operands = readOperands(yaml, fields);
  return {
    name: name.text,
    at: name.at,
    doc: yaml.text(fields.get("doc"))?.text ?? "",
    aliases: aliases.map(({ text }) => text),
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
    savileRow: readSavileRow(yaml, natives?.get("savile-row")),
    native: Object.fromEntries(native),
  };
}
