/// <reference lib="dom" />

export { element } from "../../compare/report/dom.js";

/** An element of index.html. */
export function part<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new TypeError(`the page has no ${kind.name} '${id}'`);
}

export const box = (id: string): HTMLElement => part(id, HTMLElement);
export const button = (id: string): HTMLButtonElement => part(id, HTMLButtonElement);
export const menu = (id: string): HTMLSelectElement => part(id, HTMLSelectElement);

/** Replaces an element's children. If one had the focus, the one with its id gets it. */
export function refill(parent: HTMLElement, children: readonly (Node | string)[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

/** The action, put off until calls to it pause. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  };
}
