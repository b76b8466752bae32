/** `npm test` runs a part of each long sweep. With TINCTURE_FULL set, as in CI, it runs all. */
export const IS_FULL = Boolean(process.env.TINCTURE_FULL);

/** How many seeds to try, where the full run has `count`. */
export const someOf = (count) => (IS_FULL ? count : Math.ceil(count / 4));

/** All the items, or one in each `step`. */
export const everyNth = (items, step) => items.filter((_, at) => IS_FULL || at % step === 0);
