/**
 * What each built-in global means, written apart from its rule file, and how to draw its operands.
 * `draw` gets a `Drawer`: see cases.ts. `holds` gets the operands' values, with every list from `first`.
 */
const count = (items, value) => items.filter((item) => item === value).length;
const distinct = (items) => new Set(items).size === items.length;
const areNatural = (...lists) => lists.flat().every((amount) => amount >= 0);

function fits(starts, durations, needs, capacity) {
  if (!areNatural(durations, needs, capacity)) return false;
  const needAt = (time) =>
    needs.reduce(
      (sum, n, i) => sum + n * (starts[i] <= time && time < starts[i] + durations[i]),
      0,
    );
  return starts.every((time) => needAt(time) <= capacity);
}

/** How many steps lead from a place back to it, or out of the list. 0 if none do. */
function stepsFrom(next, from, isEnd) {
  let at = from;
  for (let steps = 1; steps <= next.length; steps++) if (isEnd((at = next[at]))) return steps;
  return 0;
}

function isTour(written, first, stops) {
  const next = written.map((each) => each - first);
  if (!distinct(next) || !next.every((each) => each in next)) return false;
  const visited = stops(next);
  return (
    visited.length === 0 ||
    stepsFrom(next, visited[0], (at) => at === visited[0]) === visited.length
  );
}

const counting = (holds) => (items, values, counts) =>
  values.every((value, k) => holds(count(items, value), counts[k]));
const ofPresent = (present, ...lists) => lists.map((list) => list.filter((_, i) => present[i]));
const ones = (list) => list.map(() => 1);

function counted(d) {
  const size = d.size(1, 3);
  return [d.variables(d.size(1, 5), 0, 3), d.amounts(size, 0, 3), d.amounts(size, 0, 2)];
}

function tasks(d, size) {
  return [
    d.variables(size, 0, 3),
    d.amounts(size, d.pick([0, 1, 1]), 3),
    d.needs(size),
    d.amount(1, 4),
  ];
}

/** Whether every two tasks that `clash` come one after the other. */
const takeTurns = (starts, lengthOf, clash) =>
  starts.every((a, i) =>
    starts.every((b, j) => j <= i || !clash(i, j) || a + lengthOf(i) <= b || b + lengthOf(j) <= a),
  );

const timed = (d, size) => tasks(d, size).slice(0, 2);

function successors(d, slack = 0) {
  const size = d.size(1, 5);
  return d.indexed(d.variables(size, d.first - slack, d.first + size - 1));
}

export const ORACLES = {
  alldifferent_except: {
    draw: (d) => [d.variables(d.size(1, 5), 0, 3), d.amount(0, 2)],
    holds: ([items, free]) => distinct(items.filter((item) => item !== free)),
  },
  gcc: { draw: counted, holds: (operands) => counting((a, b) => a === b)(...operands) },
  atleast: {
    draw: (d) => counted(d).map((_, at, all) => all[[0, 2, 1][at]]),
    holds: ([items, counts, values]) => counting((a, b) => a >= b)(items, values, counts),
  },
  atmost: {
    draw: (d) => counted(d).map((_, at, all) => all[[0, 2, 1][at]]),
    holds: ([items, counts, values]) => counting((a, b) => a <= b)(items, values, counts),
  },
  table: {
    draw(d) {
      const width = d.size(1, 3);
      return [d.variables(width, 0, 2), d.rows(d.size(1, 5), width, 0, 2)];
    },
    holds: ([items, rows]) => rows.some((row) => row.join() === items.join()),
  },
  inverse: {
    draw(d) {
      const size = d.size(1, 3);
      return [0, 1].map(() => d.indexed(d.variables(size, d.first, d.first + size - 1)));
    },
    holds: ([f, g], first) =>
      f.every((j, i) => g[j - first] === i + first) &&
      g.every((i, j) => f[i - first] === j + first),
  },
  diffn: {
    draw(d) {
      const size = d.size(1, 3);
      const least = d.pick([0, 1, 1, 1]);
      return [0, 1, 2, 3].map((at) =>
        at < 2 ? d.variables(size, 0, 2) : d.amounts(size, least, 2),
      );
    },
    holds: ([x, y, w, h]) =>
      x.every((_, i) =>
        x.every(
          (_, j) =>
            j <= i ||
            x[i] + w[i] <= x[j] ||
            x[j] + w[j] <= x[i] ||
            y[i] + h[i] <= y[j] ||
            y[j] + h[j] <= y[i],
        ),
      ),
  },
  circuit: {
    draw: (d) => [successors(d)],
    holds: ([next], first) => next.length !== 1 && isTour(next, first, (all) => [...all.keys()]),
  },
  subcircuit: {
    draw: (d) => [successors(d)],
    holds: ([next], first) => isTour(next, first, (all) => all.filter((j, i) => j !== i)),
  },
  routes: {
    draw: (d) => [successors(d, 1), d.amount(1, 3)],
    holds([written, routes], first) {
      const next = written.map((each) => each - first);
      const inner = next.filter((each) => each in next);
      const end = (at) => stepsFrom(next, at, (stop) => !(stop in next)) > 0;
      return (
        distinct(inner) && next.length - inner.length === routes && [...next.keys()].every(end)
      );
    },
  },
  cumulative: { draw: (d) => tasks(d, d.size(1, 4)), holds: (operands) => fits(...operands) },
  disjunctive: {
    draw: (d) => tasks(d, d.size(1, 4)).slice(0, 2),
    holds: ([starts, durations]) => fits(starts, durations, ones(starts), 1),
  },
  optionalCumulative: {
    draw(d) {
      const size = d.size(1, 4);
      return [d.flags(size), ...tasks(d, size)];
    },
    holds: ([present, s, d, n, capacity]) => fits(...ofPresent(present, s, d, n), capacity),
  },
  optionalDisjunctive: {
    draw(d) {
      const size = d.size(1, 4);
      return [d.flags(size), ...tasks(d, size).slice(0, 2)];
    },
    holds: ([present, s, d]) => fits(...ofPresent(present, s, d, ones(s)), 1),
  },
  noOverlap: {
    draw(d) {
      const size = d.size(1, 4);
      return [
        d.random() < 0.3 ? d.amounts(size, 1, 2) : d.variables(size, 1, 2),
        ...timed(d, size),
      ];
    },
    holds: ([m, s, d]) =>
      takeTurns(
        s,
        (i) => d[i],
        (i, j) => m[i] === m[j],
      ),
  },
  inTurn: {
    draw(d) {
      const size = d.size(1, 3);
      const gaps = d.rows(size, size, 0, 2);
      return [d.variables(size, 1, size), d.variables(size, 0, 3), gaps];
    },
    holds: ([order, times, gaps]) =>
      distinct(order) &&
      order.every((stop) => stop >= 1 && stop <= times.length) &&
      order.slice(1).every((to, k) => {
        const from = order[k];
        return times[from - 1] + gaps[from - 1][to - 1] <= times[to - 1];
      }),
  },
  jobsApart: {
    draw(d) {
      const size = d.size(1, 4);
      return [d.amounts(size, 1, 4), d.amounts(size, 1, 2), ...timed(d, size)];
    },
    holds: ([job, m, s, d]) =>
      takeTurns(
        s,
        (i) => d[i],
        (i, j) => m[i] === m[j] && job[i] !== job[j],
      ),
  },
  noSharedUse: {
    draw(d) {
      const size = d.size(1, 3);
      const width = d.size(1, 2);
      const starts = d.variables(size, 0, 3);
      return [d.list(size, () => d.flags(width)), starts, d.rows(size, width, 1, 3)];
    },
    holds: ([uses, s, d]) =>
      uses[0].every((_, m) =>
        takeTurns(
          s,
          (i) => d[i][m],
          (i, j) => uses[i][m] && uses[j][m],
        ),
      ),
  },
  agreeOnce: {
    draw(d) {
      const width = d.size(1, 3);
      return [d.list(d.size(1, 3), () => d.variables(width, 0, 1))];
    },
    holds: ([rows]) =>
      rows.every((a, i) =>
        rows.slice(0, i).every((b) => a.filter((entry, k) => entry === b[k]).length <= 1),
      ),
  },
  loadsWithin: {
    draw(d) {
      const size = d.size(1, 3);
      const count = d.size(1, 2);
      const items = [d.variables(size, 0, 2), d.amounts(size, 0, 2)];
      return [...items, d.amounts(count, 0, 2), d.amounts(count, 0, 3), d.flags(count)];
    },
    holds: ([bins, weights, on, limits, active]) =>
      on.every(
        (bin, b) =>
          !active[b] || weights.reduce((sum, w, i) => sum + w * (bins[i] === bin), 0) <= limits[b],
      ),
  },
  binPacking: {
    draw(d) {
      const bins = d.size(1, 3);
      const size = d.size(1, 4);
      const loads = d.indexed(d.variables(bins, 0, 4));
      return [d.variables(size, d.first, d.first + bins - 1), d.amounts(size, 0, 2), loads];
    },
    holds: ([bins, weights, loads], first) =>
      bins.every((bin) => bin - first in loads) &&
      loads.every(
        (load, b) => load === weights.reduce((sum, w, i) => sum + w * (bins[i] === b + first), 0),
      ),
  },
  seqPrecede: {
    draw: (d) => [d.variables(d.size(1, 5), 0, 3)],
    holds: ([items]) => items.every((item, at) => item <= Math.max(0, ...items.slice(0, at)) + 1),
  },
  valuePrecede: {
    draw: (d) => [d.variables(d.size(1, 5), 0, 3), d.amounts(d.size(1, 3), 0, 3)],
    holds: ([items, values]) =>
      distinct(values) &&
      values.every((value, k) => {
        const at = items.indexOf(value);
        return k === 0 || at < 0 || items.slice(0, at).includes(values[k - 1]);
      }),
  },
  nvalue: {
    draw: (d) => [d.variables(d.size(1, 5), 0, 3), d.amount(1, 3)],
    written: ([items, value]) => `nvalue(${items}) = ${value}`,
    holds: ([items, value]) => new Set(items).size === value,
  },
  regular: {
    draw(d) {
      const states = d.size(1, 3);
      const symbols = d.size(1, 3);
      const state = [d.first, d.first + states - 1];
      const next = d.rows(states, symbols, state[0] - d.pick([0, 1]), state[1]).map(d.indexed);
      const word = d.variables(d.size(1, 5), d.first, d.first + symbols - 1);
      return [word, d.indexed(next), d.amount(...state), d.amounts(d.size(1, 2), ...state)];
    },
    holds([word, next, start, accepting], first) {
      const end = word.reduce((state, s) => next[state - first]?.[s - first], start);
      return end - first in next && accepting.includes(end);
    },
  },
};
