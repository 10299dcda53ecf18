/** @typedef {Node | string | number | false | null | undefined | Children} Child */
/** @typedef {Child[]} Children */
/** @typedef {Record<string, string | boolean | ((event: Event) => void)>} Attributes */

const HANDLERS = /** @type {const} */ (["onclick", "oninput", "onsubmit", "onkeydown"]);

/**
 * An element. Text only ever becomes a text node, so nobody's name can be markup.
 * @param {string} name a tag, and any classes after dots
 * @param {Attributes} attributes @param {Children} children
 * @returns {HTMLElement}
 */
export function h(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  if (classes.length > 0) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") Object.assign(element, { [key]: value });
    else if (value !== false) setAttribute(element, key, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Makes an element's content the same as this, touching only what differs. So focus, typing, selection and scrolling
 * survive a refresh. An element whose `data-key` has changed is made afresh.
 * @param {Element} parent @param {Child} content
 */
export function patch(parent, content) {
  const old = [...parent.childNodes];
  const wanted = nodes(content);
  wanted.forEach((node, place) => (place < old.length ? update(old[place], node) : parent.append(node)));
  old.slice(wanted.length).forEach((node) => node.remove());
}

/** @param {ChildNode} old @param {Node} fresh */
function update(old, fresh) {
  if (old instanceof Text && fresh instanceof Text) {
    if (old.data !== fresh.data) old.data = fresh.data;
  } else if (old instanceof HTMLElement && fresh instanceof HTMLElement && alike(old, fresh)) {
    for (const name of old.getAttributeNames()) {
      if (!fresh.hasAttribute(name)) old.removeAttribute(name);
    }
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) setAttribute(old, name, value);
    }
    for (const handler of HANDLERS) Object.assign(old, { [handler]: fresh[handler] });
    patch(old, [...fresh.childNodes]);
  } else {
    old.replaceWith(fresh);
  }
}

/** @param {HTMLElement} one @param {HTMLElement} other */
function alike(one, other) {
  return one.tagName === other.tagName && one.dataset.key === other.dataset.key;
}

/** @param {HTMLElement} element @param {string} name @param {string} value */
function setAttribute(element, name, value) {
  // The Content-Security-Policy forbids the style attribute, but not the style object.
  if (name === "style") element.style.cssText = value;
  else element.setAttribute(name, value);
}

/** What is absent keeps its place as empty text, so that its siblings are not remade. @param {Child} child @returns {Node[]} */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child instanceof Node) return [child];
  return [new Text(child === false ? "" : String(child ?? ""))];
}
