// Finding and making elements. Text only ever enters the page as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Scrolls `box`, and nothing around it, so that a stretch of its content is in view.
 * @param {HTMLElement} box
 * @param {number} top
 * @param {number} height
 */
export function reveal(box, top, height) {
  if (top < box.scrollTop || top + height > box.scrollTop + box.clientHeight) {
    box.scrollTop = top - box.clientHeight / 2;
  }
}

/**
 * Shows a message above the panes, or with "" takes it away.
 * @param {string} message
 */
export function notify(message) {
  const notice = byId("notice", HTMLElement);
  notice.textContent = message;
  notice.hidden = message === "";
}
