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
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} className
 * @param {() => unknown} onClick
 * @param {...(Node | string)} children
 * @returns {HTMLButtonElement}
 */
export function makeButton(className, onClick, ...children) {
  const button = Object.assign(make("button", className, ...children), { type: "button" });
  button.addEventListener("click", onClick);
  return button;
}

/**
 * Gives the page's buttons, by id, what they do.
 * @param {Record<string, () => unknown>} actions
 */
export function onClicks(actions) {
  for (const [id, action] of Object.entries(actions)) {
    const button = byId(id, HTMLButtonElement);
    button.addEventListener("click", () => button.getAttribute("aria-disabled") === "true" || action());
  }
}

/**
 * Greys a button out, or back in. The `disabled` attribute would take the focus from it.
 * @param {string} id
 * @param {boolean} isEnabled
 */
export function enable(id, isEnabled) {
  byId(id, HTMLButtonElement).setAttribute("aria-disabled", String(!isEnabled));
}

/**
 * Sets a field's text only if it differs, since setting it moves the caret and empties its undo list.
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @param {string} text
 */
export function fill(field, text) {
  if (field.value !== withLineFeeds(text)) refill(field, text);
}

/**
 * Gives a field a new text and an empty undo list. Chromium keeps the list unless the field leaves
 * the page for a moment, and would then undo bits of the old text into the new.
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @param {string} text
 */
export function refill(field, text) {
  const hadFocus = field === document.activeElement;
  field.parentNode?.insertBefore(field, field.nextSibling);
  field.value = text;
  if (hadFocus) field.focus({ preventScroll: true });
}

/**
 * The text as a text box holds it.
 * @param {string} text
 * @returns {string}
 */
export function withLineFeeds(text) {
  return text.replace(/\r\n?/g, "\n");
}

/**
 * Scrolls `box`, and nothing around it, so that a part of its content is in view.
 * @param {HTMLElement} box
 * @param {Element | Range} part
 * @param {number} [covered] How many pixels at the top of the box are behind a heading.
 */
export function reveal(box, part, covered = 0) {
  const { top, height } = part.getBoundingClientRect();
  const [offset, room] = [top - box.getBoundingClientRect().top - covered, box.clientHeight - covered];
  if (offset < 0 || offset + height > room) box.scrollTop += offset - Math.max(0, room - height) / 2;
}

/**
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
