// Menus and cards that float over the page.

/** Sets a floating card under `anchor`, or over it where there is no room. */
export function placeCard(card: HTMLElement, anchor: Element): void {
  const MARGIN = 8;
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const below = bottom + card.offsetHeight + MARGIN <= innerHeight;
  card.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - card.offsetWidth - MARGIN))}px`;
  card.style.top = `${below ? bottom : Math.max(MARGIN, top - card.offsetHeight)}px`;
}

const openMenu = (): HTMLElement | undefined =>
  [...document.querySelectorAll<HTMLElement>(".menu")].find((menu) => menu.offsetWidth > 0);

export const menuIsOpen = (): boolean => openMenu() !== undefined;

const itemsOf = (menu: HTMLElement): HTMLElement[] =>
  [...menu.querySelectorAll<HTMLElement>("button, input, select")].filter((item) => item.offsetWidth > 0);

/** Hangs each menu from its button, and lets the arrow keys move through it. */
export function manageMenus(): void {
  const opening = ({ target: menu }: Event): void => {
    if (!(menu instanceof HTMLElement) || !menu.matches(".menu")) return;
    // By the next frame it has a size, and has not yet been painted.
    requestAnimationFrame(() => {
      const opener = menu.previousElementSibling;
      if (!opener || menu !== openMenu()) return;
      placeCard(menu, opener);
      if (!menu.contains(document.activeElement)) itemsOf(menu)[0]?.focus();
    });
  };
  addEventListener("beforetoggle", opening, { capture: true });
  addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const menu = move && !(event.target instanceof HTMLSelectElement) ? openMenu() : undefined;
    if (!menu || !move) return;
    event.preventDefault();
    const items = itemsOf(menu);
    items.at((items.findIndex((item) => item === document.activeElement) + move) % items.length)?.focus();
  });
}
