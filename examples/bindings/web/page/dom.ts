/** The first element below `root` that matches, which must be of this kind. */
export function find<Kind extends Element>(
  selector: string,
  kind: new () => Kind,
  root: ParentNode = document,
): Kind {
  const element = root.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page lacks ${selector}`);
  return element;
}

export function part(selector: string, root: ParentNode = document): HTMLElement {
  return find(selector, HTMLElement, root);
}

export function copyOf(template: string): HTMLElement {
  return part("*", document.importNode(find(template, HTMLTemplateElement).content, true));
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. */
export function setAvailable(button: HTMLElement, isAvailable: boolean): void {
  button.setAttribute("aria-disabled", String(!isAvailable));
}

export function setSource(image: HTMLImageElement, url: string | undefined): void {
  if (url === undefined) image.removeAttribute("src");
  else if (image.src !== url) image.src = url;
}
