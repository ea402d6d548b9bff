// Opens each menu under its button, and lets the arrow keys move through it without choosing.

const MARGIN_PX = 8;

export function setUpMenus() {
  for (const button of document.querySelectorAll("button")) {
    const menu = button.popoverTargetElement;
    if (!(menu instanceof HTMLElement)) continue;
    menu.addEventListener("beforetoggle", () => {
      const { left, bottom } = button.getBoundingClientRect();
      menu.style.setProperty("--left", `${left}px`);
      menu.style.setProperty("--top", `${bottom + MARGIN_PX}px`);
    });
    for (const element of [button, menu]) element.addEventListener("keydown", (event) => moveFocus(menu, event));
  }
}

/**
 * @param {HTMLElement} menu
 * @param {KeyboardEvent} event
 */
function moveFocus(menu, event) {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!direction || !(event.target instanceof HTMLButtonElement)) return;
  event.preventDefault();
  menu.togglePopover(true);
  const items = [...menu.querySelectorAll("button")];
  const index = items.indexOf(event.target);
  items.at(index < 0 ? Math.min(direction, 0) : (index + direction) % items.length)?.focus();
}
