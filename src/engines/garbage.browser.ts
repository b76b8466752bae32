/** A page cannot ask for a collection. */
export const collectGarbage = (): void => undefined;
