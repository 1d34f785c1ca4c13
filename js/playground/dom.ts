export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

/** Strings become text nodes, so a name is never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

/** An engine's message, as a sentence. One that starts with the name of a file keeps its case. */
export function sentence(message: string): string {
  const opened = /^[a-z]+ /.test(message) ? message[0]!.toUpperCase() + message.slice(1) : message;
  return opened.endsWith(".") ? opened : `${opened}.`;
}
