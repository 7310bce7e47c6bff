// Making and finding elements. Text only ever enters the page as text nodes.

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} className @param {() => void} action @param {...(Node | string)} children */
export function button(className, action, ...children) {
  const made = element("button", className, ...children);
  made.addEventListener("click", action);
  return made;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Scrolls `pane`, and never the whole page, by as little as makes `part` show with some room around it.
 * @param {HTMLElement} pane @param {Element | null | undefined} part
 */
export function reveal(pane, part) {
  if (!part) return;
  const outer = pane.getBoundingClientRect();
  const inner = part.getBoundingClientRect();
  const room = Math.max(0, Math.min(30, (outer.height - inner.height) / 2));
  if (inner.top < outer.top + room) pane.scrollTop += inner.top - outer.top - room;
  else if (inner.bottom > outer.bottom - room)
    pane.scrollTop += Math.min(inner.top - outer.top, inner.bottom - outer.bottom + room);
  if (inner.left < outer.left || inner.right > outer.right) {
    pane.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
}

const NUMBERS = new Intl.NumberFormat("en");

/** @param {number} number */
export function thousands(number) {
  return NUMBERS.format(number);
}
