/// <reference lib="dom" />

/** Strings among the children become text nodes, so nothing of the user's is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function section(id: string, title: string, ...children: Node[]): HTMLElement {
  return Object.assign(element("section", "", element("h2", "", title), ...children), { id });
}

export const caption = (text: string): HTMLElement => element("p", "caption", text);

/** A box whose content is drawn again whenever its width changes. */
export function responsive(draw: (width: number) => Node): HTMLElement {
  const box = element("div", "scroll");
  let drawn = 0;
  new ResizeObserver(() => {
    if (box.clientWidth !== drawn) box.replaceChildren(draw((drawn = box.clientWidth)));
  }).observe(box);
  return box;
}
