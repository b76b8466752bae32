/** About how many values a domain has, without listing any. It is exact for scalars and their tuples. */
import { countValues } from "../enumerate.js";
import { limitsOf, type Ground } from "../ground.js";

function subsets(members: number, [least, most]: readonly [number, number]): number {
  let total = 0;
  let ofThisSize = 1;
  for (let size = 0; size <= Math.min(most, members) && total + ofThisSize < Infinity; size++) {
    if (size >= least) total += ofThisSize;
    ofThisSize = (ofThisSize * (members - size)) / (size + 1);
  }
  return ofThisSize === Infinity && most > 0 ? Infinity : Math.round(total);
}

export function roughCount(domain: Ground): number {
  if (!("items" in domain)) return countValues(domain);
  const counts = domain.items.map(roughCount);
  const [members = 1, results = 1] = counts;
  switch (domain.kind) {
    case "tuple":
      return counts.includes(0) ? 0 : counts.reduce((all, each) => all * each, 1);
    case "variant":
      return counts.reduce((all, each) => all + each, 0);
    case "matrix":
      return results === 1 ? 1 : results ** members;
    case "function":
      return (results + 1) ** members;
    case "set":
    case "relation":
      return subsets(members, limitsOf(domain, "size"));
    default:
      return (members + 1) ** Math.min(limitsOf(domain, "size")[1], Math.max(members, 8));
  }
}
