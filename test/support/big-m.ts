/** Small schedules for one machine with large times, whose optimum is known by trying every order. */
import { seeded } from "../../src/evaluate/random.js";

const orders = (jobs) =>
  jobs.length === 0
    ? [[]]
    : jobs.flatMap((job) =>
        orders(jobs.filter((each) => each !== job)).map((rest) => [job, ...rest]),
      );

/** When the last job ends, or `Infinity` if one starts too late. */
function endOf(order) {
  let time = 0;
  for (const { release, latest, duration } of order) {
    if (Math.max(time, release) > latest) return Infinity;
    time = Math.max(time, release) + duration;
  }
  return time;
}

const EACH_PAIR = "forAll i, j : Job . i < j ->";

const WORDINGS = [
  (horizon) => `find before : matrix indexed by [Job, Job] of bool
branching on [before, s, last]
such that forAll i, j : Job . i >= j -> !before[i, j],
  ${EACH_PAIR} s[i] + d[i] <= s[j] + ${horizon} * (1 - toInt(before[i, j])),
  ${EACH_PAIR} s[j] + d[j] <= s[i] + ${horizon} * toInt(before[i, j])`,
  () => `such that ${EACH_PAIR} s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i]`,
  () => "such that disjunctive(s, d)",
];

/** No number in the model is above `limit`. `best` is `Infinity` if there is no schedule. */
export function randomSchedule(seed, limit) {
  const random = seeded(seed * 7919);
  const below = (bound) => Math.floor(random() * bound);
  const horizon = seed % 2 === 0 ? limit : Math.floor(1e4 * (limit / 1e4) ** random());
  const wording = seed % WORDINGS.length;
  // A search that tries each start in turn could not cope with long jobs.
  const unit = wording === 0 && below(2) === 0 ? Math.floor(horizon / 100) : 1;
  const jobs = Array.from({ length: 4 + below(2) }, (_, at) => {
    // With one job far from the others, no shift makes all the numbers small.
    const offset = at === 0 && below(2) === 0 ? 0 : horizon - 60 * unit;
    const release = offset + below(10 * unit);
    return { release, latest: release + below(30 * unit), duration: 1 + below(8 * unit) };
  });
  const list = (key) => `[${jobs.map((job) => job[key]).join(", ")}]`;
  const text = `language ESSENCE' 1.0
letting Job be domain int(1..${jobs.length})
letting d be ${list("duration")}
letting release be ${list("release")}
letting latest be ${list("latest")}
find s : matrix indexed by [Job] of int(0..${horizon})
find last : int(0..${horizon})
${WORDINGS[wording](horizon)},
  forAll i : Job . release[i] <= s[i] /\\ s[i] <= latest[i] /\\ s[i] + d[i] <= last
minimising last
`;
  return { text, best: Math.min(...orders(jobs).map(endOf)) };
}
