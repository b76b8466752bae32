/** Junker's QuickXplain: a minimal part of a conflict, in about 2k log(n/k) tests for k members of n. */

/** True only where these are proved to conflict. */
export type Conflicts<T> = (members: readonly T[]) => Promise<boolean>;

/**
 * All the candidates together are known to conflict, and none of them is known not to. The result
 * conflicts too, since members go only on a proof. It is minimal if every test had an answer.
 */
export function quickXplain<T>(candidates: readonly T[], conflicts: Conflicts<T>): Promise<T[]> {
  const reduce = async (kept: readonly T[], grown: boolean, open: readonly T[]): Promise<T[]> => {
    if (grown && (await conflicts(kept))) return [];
    if (open.length <= 1) return [...open];
    const half = Math.floor(open.length / 2);
    const early = open.slice(0, half);
    const late = open.slice(half);
    const ofLate = await reduce([...kept, ...early], true, late);
    const ofEarly = await reduce([...kept, ...ofLate], ofLate.length > 0, early);
    return [...ofEarly, ...ofLate];
  };
  return reduce([], false, candidates);
}
