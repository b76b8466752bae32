/** A label means one model, so an option that asks for another is an error. */
import { fail } from "../../syntax/diagnostic.js";
import { isChannelled } from "../point.js";
import type { Space } from "../space.js";
import { showLabel, type Label } from "./label.js";
import type { Chosen } from "./labelling.js";
import { isToBeBroken, symmetriesAt, type SymmetrySettings } from "./symmetries.js";

/** `asked` is the space that the options describe. */
export function refuseContradictions(
  label: Label,
  { space, point }: Chosen,
  asked: Space,
  stated: Partial<SymmetrySettings>,
): void {
  const refuse = (flag: string, agreeing?: Partial<Label>): never => {
    const other = agreeing ? `, or ask for '${showLabel({ ...label, ...agreeing })}'` : "";
    const message = `${flag} contradicts the label '${showLabel(label)}'`;
    return fail(message, undefined, `a label says all of a model: leave the flag out${other}`);
  };
  const { symmetryBreaking = label.symmetryBreaking } = stated;
  if (symmetryBreaking !== label.symmetryBreaking) {
    const flag = `--symmetry-breaking ${symmetryBreaking ? "yes" : "no"}`;
    refuse(flag, { symmetryBreaking });
  }
  const { unnamedSymmetryBreaking = label.unnamedSymmetryBreaking } = stated;
  if (unnamedSymmetryBreaking !== label.unnamedSymmetryBreaking)
    refuse(`--unnamed-symmetry-breaking ${unnamedSymmetryBreaking}`, { unnamedSymmetryBreaking });
  const { leaveSymmetries = [], breakSymmetries = [] } = stated;
  for (const name of symmetriesAt(space, point)) {
    const isBroken = isToBeBroken(space.refinement.settings, name);
    if (isBroken && leaveSymmetries.includes(name)) {
      const left = [...(label.leaveSymmetries ?? []), name];
      const broken = label.breakSymmetries?.filter((each) => each !== name);
      refuse(`--leave-symmetry ${name}`, { leaveSymmetries: left, breakSymmetries: broken });
    }
    if (!isBroken && breakSymmetries.includes(name)) {
      const left = label.leaveSymmetries?.filter((each) => each !== name);
      const broken = [...(label.breakSymmetries ?? []), name];
      refuse(`--break-symmetry ${name}`, { leaveSymmetries: left, breakSymmetries: broken });
    }
  }
  if (!asked.channelling && isChannelled(point)) refuse("--channelling no");
  if (label.implied.length > 0 && asked.switches.includes(1n))
    refuse("--implied no", { implied: [] });
  const fixed = new Map([...space.refinement.allowed].map(([{ name }, [one]]) => [name, one]));
  const givensAgree = [...asked.refinement.allowed].every(
    ([{ name }, [one]]) => fixed.get(name) === one,
  );
  if (!givensAgree || !asked.has(point)) refuse("--represent");
}
