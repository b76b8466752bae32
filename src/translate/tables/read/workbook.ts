/** The files of an instance or a solution, of which some hold tables, as one set of definitions. */
import { statementsOf, type Specification } from "../../../check/specification.js";
import { countValues, valuesOf } from "../../../evaluate/enumerate.js";
import type { Environment } from "../../../evaluate/evaluate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { unquoted, type EnumMembers } from "../../../evaluate/literal.js";
import type { Violation } from "../../../evaluate/membership.js";
import type { Value } from "../../../evaluate/values.js";
import { typeOf } from "../../../syntax/build.js";
import { zip } from "../../../syntax/containers.js";
import { collectErrors, fail, InputError, locate } from "../../../syntax/diagnostic.js";
import type { Diagnostic, Source, Span } from "../../../syntax/diagnostic.js";
import type { Domain } from "../../../syntax/tree.js";
import type { Type } from "../../../syntax/types.js";
import { groundDeclared } from "../../conditions.js";
import { filesOf, hasTableName, holdsTables, isEssenceOrJson } from "../../parameters.js";
import type { Definition } from "../../read/definitions.js";
import { ValueFile, type Definitions, type Labels } from "../../read/value-file.js";
import { essenceName, Roll, rollOfEnum } from "../names.js";
import { cornerOf, identityOf, isChosenFrom, shapeOf, titleOf, typeNameOf } from "../shapes.js";
import { failAt, quoted, spanOfCell, warningAt, type Cell, type Table } from "./cells.js";
import { Known, type Listing } from "./listing.js";
import { gatherMembers, keyCells } from "./members.js";
import { sectionsOf, tableOf, type Section } from "./parse.js";
import { listingsIn } from "./layout/plan.js";
import { extentFor, extentsOf, solveFor, type Extent } from "./sizes.js";
import { ValueReader } from "./values.js";

/** What `ValueFile` needs. For a solution, the enums are complete. */
export interface Setting {
  readonly spec: Specification;
  readonly kind: "given" | "find";
  readonly environment: Environment;
  readonly enums: EnumMembers;
  readonly labels?: Labels;
  readonly isKnown: (name: string) => boolean;
}

const valueFileOf = (source: Source, { spec, environment, enums, isKnown }: Setting): ValueFile =>
  new ValueFile(source, spec, environment, enums, isKnown);

/** A source in which the section keeps its place, for the sake of messages. */
const alone = ({ source, start, end }: Section): Source => ({
  name: source.name,
  text: source.text.slice(0, start).replace(/[^\n]/g, " ") + source.text.slice(start, end),
});

class Workbook implements Definitions {
  private readonly known = new Known();
  private readonly files: ValueFile[] = [];
  private readonly listings = new Map<string, Listing>();
  private readonly extents: readonly Extent[];
  /** The tables that sizes were taken from, once for each size. */
  private readonly measured: Listing[] = [];

  constructor(
    source: Source,
    private readonly setting: Setting,
  ) {
    const { spec, kind } = setting;
    const tables = filesOf(source).flatMap((file) => this.open(file));
    const enums = this.learnNames();
    const shapes = statementsOf(spec, kind).map(shapeOf);
    const isDefined = (name: string): boolean => this.fileWith(name) !== undefined;
    const foreign =
      kind === "given" ? statementsOf(spec, "find").map(({ name }) => unquoted(name)) : [];
    const listings = listingsIn(tables, { shapes, enums, foreign, isDefined }, this.known);
    const places = [
      ...this.files.flatMap((file) => file.unused()),
      ...listings.map(({ shape, at }) => ({ name: shape.name, nameSpan: spanOfCell(at) })),
    ];
    requireOnce(places.filter(({ name }) => shapes.some((shape) => shape.name === name)));
    for (const listing of listings) this.listings.set(listing.shape.name, listing);
    for (const type of enums.filter((each) => !this.known.enums.has(each)))
      gatherMembers(type, listings, isChosenFrom(spec, type), this.known);
    this.extents = kind === "given" ? listings.flatMap(extentsOf) : [];
  }

  /** Returns the file's tables, and keeps what it has in Essence or JSON. */
  private open(file: Source): Table[] {
    if (!holdsTables(file)) this.files.push(valueFileOf(file, this.setting));
    const sections = holdsTables(file) ? sectionsOf(file) : [];
    return sections.flatMap((section, at) => {
      const text = file.text.slice(section.start, section.end);
      const isTable =
        (at === 0 && hasTableName(file.name)) ||
        !isEssenceOrJson(text) ||
        (at > 0 && !/^\s*letting\s/m.test(text));
      if (isTable) return [tableOf(section)];
      this.files.push(valueFileOf(alone(section), this.setting));
      return [];
    });
  }

  /** Notes the members and labels that do not come from the tables, and returns the given enums. */
  private learnNames(): string[] {
    const { spec, enums, labels, kind } = this.setting;
    const declared = statementsOf(spec, "enum");
    for (const { name, members } of declared) {
      const files = members || enums.has(name) ? [] : this.files;
      const found = files.flatMap((file) =>
        file
          .unused()
          .filter((each) => each.name === name)
          .map((each) => ({ ...each, file })),
      );
      requireOnce(found);
      const names =
        enums.get(name) ?? members?.map((each) => each.name) ?? found[0]?.file.members(found[0]);
      if (names) this.known.enums.set(name, rollOfEnum(names));
    }
    for (const [type, names] of labels ?? [])
      this.known.labels.set(type, new Roll([...names.values()]));
    return kind === "given"
      ? declared.filter(({ members }) => !members).map(({ name }) => name)
      : [];
  }

  private fileWith(name: string): ValueFile | undefined {
    return this.files.find((file) =>
      file.names().some((each) => each === name || each === unquoted(name)),
    );
  }

  private extentOf(name: string): Extent | undefined {
    const { spec, environment } = this.setting;
    const isInteger = spec.scope.names.get(name)?.domain?.type?.kind === "int";
    return isInteger && !this.listings.has(name)
      ? extentFor(name, this.extents, spec, environment)
      : undefined;
  }

  find(name: string): Definition | undefined {
    const written = this.fileWith(name)?.find(name);
    const cell =
      this.listings.get(name)?.at ??
      this.known.origins.get(name) ??
      this.extentOf(name)?.listing.at;
    return written ?? (cell && { name, nameSpan: spanOfCell(cell) });
  }

  names(): string[] {
    return this.files.flatMap((file) => file.names());
  }

  unused(): Definition[] {
    return this.files.flatMap((file) => file.unused());
  }

  get warnings(): readonly Diagnostic[] {
    return this.known.warnings;
  }

  get advice(): string {
    return "give it a column, a table or a row of its name; 'tincture templates' writes them all";
  }

  members(definition: Definition): readonly string[] {
    const { name } = definition;
    return (
      this.fileWith(name)?.members(definition) ??
      this.known.enums.get(name)?.names.map(essenceName) ??
      []
    );
  }

  value(definition: Definition, type: Type, ground?: Ground): Value {
    const { name, nameSpan } = definition;
    const { spec, environment, enums, kind } = this.setting;
    const file = this.fileWith(name);
    if (file) return file.value(definition, type, ground);
    const extent = this.extentOf(name);
    if (extent) {
      this.measured.push(extent.listing);
      return solveFor(name, extent, spec, environment);
    }
    const listing = this.listings.get(name);
    if (!listing || !ground) return fail(`this table does not fix the size of '${name}'`, nameSpan);
    const literal = this.literal.bind(this);
    const value = new ValueReader(listing, {
      known: this.known,
      enums,
      isStrict: kind === "given",
      literal,
    }).read(ground);
    this.warnIfTransposable(listing);
    return value;
  }

  /** The other reading fits too if the sides are equally long, or if the grid itself says how long. */
  private warnIfTransposable(listing: Listing): void {
    const { shape, at, mayBeTransposed } = listing;
    if (!mayBeTransposed) return;
    const [down, across] = shape.keys.map(({ domain }) =>
      countValues(groundDeclared(domain, this.setting.environment)),
    );
    const listsOwn = shape.keys.filter(({ domain }, key) => {
      const type = typeOf(domain);
      return "name" in type && this.known.origins.get(type.name) === keyCells(listing, key)[0];
    });
    const ownSides = listsOwn.length + this.measured.filter((each) => each === listing).length;
    if (down !== across && ownSides < 2) return;
    const [rows = "its first index"] = shape.keys.map(titleOf);
    const message = `'${shape.name}' could also be read transposed, and is read with ${rows} down the side`;
    this.known.warnings.push(
      warningAt(
        at,
        message,
        `write '${cornerOf(shape)}' in the corner of its headings, or the reverse`,
      ),
    );
  }

  private literal(cell: Cell, domain: Domain, ground: Ground): Value {
    const errors: Diagnostic[] = [];
    const value = collectErrors(errors, () => {
      const file = valueFileOf(
        { name: "a cell", text: `letting cell be ${cell.text}` },
        this.setting,
      );
      const definition = file.find("cell");
      return definition && file.value(definition, typeOf(domain), ground);
    });
    return (
      value ?? failAt(cell, `${quoted(cell)} is no such value in Essence: ${errors[0]?.message}`)
    );
  }

  placeOf(definition: Definition, type: Type, ground: Ground, fault: Violation): Span {
    return (
      this.fileWith(definition.name)?.placeOf(definition, type, ground, fault) ??
      definition.nameSpan
    );
  }

  labels(): Labels {
    const labels = new Map<string, Map<Value, string>>();
    for (const { domain } of [...this.listings.values()].flatMap(({ shape }) => shape.keys)) {
      const names = typeNameOf(domain) && this.known.labels.get(identityOf(domain))?.names;
      const ground = names && groundDeclared(domain, this.setting.environment);
      if (names && ground && countValues(ground) === names.length)
        labels.set(identityOf(domain), new Map(zip(valuesOf(ground), names)));
    }
    return labels;
  }
}

function requireOnce(definitions: readonly Definition[]): void {
  const errors = definitions.flatMap(({ name, nameSpan: span }): Diagnostic[] => {
    const first = definitions.find((each) => each.name === name)?.nameSpan;
    if (!first || first === span) return [];
    const hint = `it is also at ${first.source.name}:${locate(first).line}. Tables make one instance, unless they are in different folders`;
    return [{ severity: "error", message: `'${name}' is defined twice`, span, hint }];
  });
  if (errors.length > 0) throw new InputError(errors);
}

export function openDefinitions(source: Source, setting: Setting): Definitions {
  const isPlain = filesOf(source)[0] === source && !holdsTables(source);
  return isPlain ? valueFileOf(source, setting) : new Workbook(source, setting);
}
