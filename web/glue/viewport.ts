// Scrolling through rows of which only those in view exist. The page draws a range of rows, each
// with `data-row`; padding above and below stands for the rest.

/** What an undrawn row counts for, until that would pass the tallest element a browser allows. */
const ROW_PX = 48;
const TALLEST_PX = 6_000_000;
/** Rows drawn beyond each edge of the view. */
const SPARE = 2;
/** So few rows are all drawn. */
const FEW = 16;
const MARGIN_PX = 12;

interface Anchor {
  row: number;
  /** From the top of the padding to the top of the row. */
  offset: number;
  /** The scroll position at which it was seen there. */
  scrolled: number;
}

export class Viewport {
  /** Of the view, in ems. */
  height = 0;
  private moving = false;
  private first = 0;
  private end = 0;
  private total = 0;
  private above = 0;
  /** The row to hold still when the rows change: the first in view, or where a drag has landed. */
  private anchor: Anchor | undefined;
  /** The row last brought into view, and where that left the scroll bar. It is kept in view until the user acts. */
  private pinned: { row: number; scrolled: number } | undefined;
  private readonly sizes: ResizeObserver;
  private readonly listening = new AbortController();
  private readonly onScroll = (event: Event): void => {
    const scroller = this.scroller();
    // The page has been measured already for a scroll of its own making.
    if (event.target !== scroller || scroller.scrollTop === this.pinned?.scrolled) return;
    this.pinned = undefined;
    this.cover();
  };

  /** `onRange` asks for other rows to be drawn; `onWidth` gets the rows' width in ems. */
  constructor(
    private readonly body: HTMLElement,
    private readonly onRange: (first: number, end: number) => void,
    onWidth: (ems: number) => void,
  ) {
    const measure = (): void => {
      const em = parseFloat(getComputedStyle(body).fontSize);
      this.height = Math.ceil(this.scroller().clientHeight / em);
      if (body.clientWidth > 0) onWidth(Math.floor(body.clientWidth / em));
    };
    // The header's height follows the type size, so watching it catches a change of scale.
    this.sizes = new ResizeObserver(() =>
      requestAnimationFrame(() => {
        if (!body.isConnected) return;
        measure();
        this.keepInView(this.pinned?.row);
        this.cover();
      }),
    );
    for (const element of [body.previousElementSibling, this.scroller()]) if (element) this.sizes.observe(element);
    const options = { capture: true, passive: true, signal: this.listening.signal };
    addEventListener("scroll", this.onScroll, options);
    for (const type of ["pointerdown", "wheel", "focusin"]) body.addEventListener(type, () => (this.pinned = undefined), options);
    measure();
  }

  /**
   * Call once rows `first..end` of `total` are drawn. `reveal` is a row to bring into view.
   * While the user is `moving` from step to step, no spare rows are asked for.
   */
  drawn(first: number, end: number, total: number, reveal: number | undefined, moving: boolean): void {
    [this.first, this.end, this.total, this.moving] = [first, end, total, moving];
    const unit = Math.min(ROW_PX, TALLEST_PX / total);
    this.body.style.paddingBottom = `${(total - end) * unit}px`;

    // Padding absorbs small errors in the estimate, since setting scrollTop stops a flick dead.
    const ideal = first * unit;
    const absorbed = this.above - (this.drift() ?? Infinity);
    this.above = Math.abs(absorbed - ideal) < Math.min(ideal / 2, 2000) ? absorbed : ideal;
    this.body.style.paddingTop = `${this.above}px`;
    // Set outright, since the browser cuts the position short while the rows are being exchanged.
    if (this.anchor && Number.isFinite(absorbed)) this.scrollBy(this.anchor.scrolled + this.above - absorbed - this.scroller().scrollTop);

    this.keepInView(reveal ?? this.pinned?.row);
    this.cover();
  }

  destroy(): void {
    this.sizes.disconnect();
    this.listening.abort();
  }

  /** On a phone the whole page scrolls; elsewhere the rows alone do. */
  private scroller(): Element {
    let element = this.body.parentElement;
    while (element && getComputedStyle(element).overflowY === "visible") element = element.parentElement;
    return element ?? document.documentElement;
  }

  /** The part of the scroller that the sticky header, and any bars that stick to its foot, leave free. */
  private view(): { top: number; bottom: number } {
    const scroller = this.scroller();
    const { top, bottom } = scroller.getBoundingClientRect();
    const bars = [...scroller.children].filter((child) => getComputedStyle(child).position === "sticky");
    // On a phone the program sticks to the top.
    const program = scroller.querySelector(".program")?.getBoundingClientRect().height ?? 0;
    return {
      top: top + program + (this.body.previousElementSibling?.clientHeight ?? 0),
      bottom: Math.min(bottom, ...bars.map((bar) => bar.getBoundingClientRect().top)),
    };
  }

  private box(row: number): DOMRect | undefined {
    return this.body.children[row - this.first]?.getBoundingClientRect();
  }

  private drift(): number | undefined {
    const box = this.anchor && this.box(this.anchor.row);
    return this.anchor && box && box.top - this.body.getBoundingClientRect().top - this.anchor.offset;
  }

  private scrollBy(pixels: number): void {
    if (Math.abs(pixels) >= 1) this.scroller().scrollTop += pixels;
  }

  private keepInView(row: number | undefined): void {
    if (row === undefined) return;
    this.reveal(row);
    this.pinned = { row, scrolled: this.scroller().scrollTop };
  }

  /** A tall current row repeats the configuration before it, while that is out of sight and there is room. */
  private repeatPrevious(top: number): void {
    const repeated = this.body.querySelector(".before");
    const row = repeated?.parentElement;
    if (!repeated || !row) return;
    const topOf = (each: Element | null): number => each?.querySelector(".operational .formula")?.getBoundingClientRect().top ?? -Infinity;
    repeated.classList.toggle("needed", topOf(row.previousElementSibling) < top - 1 && repeated.getBoundingClientRect().bottom <= topOf(row));
  }

  /** Scrolls as little as will show the row, and if there is room the one before, which holds the redex. */
  private reveal(row: number): void {
    const box = this.box(row);
    if (!box) return;
    const { top, bottom } = this.view();
    const room = bottom - top - MARGIN_PX;
    const before = this.box(row - 1)?.top ?? box.top;
    const start = box.bottom - before <= room ? before : box.top;
    // A row that is taller than the view shows its start, unless a lecture has marked its newest line.
    const newest = this.body.querySelector("[data-newest]")?.getBoundingClientRect().bottom;
    if (box.height > room) this.scrollBy(Math.max(box.top - top, (newest ?? -Infinity) + MARGIN_PX - bottom));
    else if (start < top) this.scrollBy(start - top);
    else if (box.bottom + MARGIN_PX > bottom) this.scrollBy(box.bottom + MARGIN_PX - bottom);
  }

  /** Asks for other rows if those drawn do not cover the view, or are far more than it needs. */
  private cover(): void {
    const boxes = [...this.body.children].map((row) => row.getBoundingClientRect());
    const [highest, lowest] = [boxes[0], boxes.at(-1)];
    if (!highest || !lowest || highest.height === 0) return;
    const { top, bottom } = this.view();
    const whole = this.body.getBoundingClientRect();
    const scrolled = this.scroller().scrollTop;
    this.repeatPrevious(top);
    const seen = boxes.findIndex((box) => box.bottom > top);
    const held = whole.top < top ? boxes[seen] : undefined;
    this.anchor = held && { row: this.first + seen, offset: held.top - whole.top, scrolled };
    if (this.total <= FEW) return void (boxes.length < this.total && this.onRange(0, this.total));
    const typical = Math.min(...boxes.map((box) => box.height));

    let from: number;
    let to: number;
    const farAbove = bottom < highest.top && this.first > 0;
    const farBelow = top > lowest.bottom && this.end < this.total;
    if (farAbove || farBelow) {
      const atEnd = whole.bottom <= bottom + 1;
      const row = farAbove
        ? (this.first * Math.max(0, top - whole.top)) / (highest.top - whole.top)
        : this.end + ((this.total - this.end) * (top - lowest.bottom)) / (whole.bottom - lowest.bottom);
      const screenful = Math.ceil((bottom - top) / typical);
      from = Math.max(0, atEnd ? this.total - screenful : Math.min(Math.floor(row), this.total - 1));
      to = from + screenful;
      this.anchor = { row: atEnd ? this.total - 1 : from, offset: Math.max(0, top - whole.top), scrolled };
    } else {
      const gapAbove = Math.ceil(Math.max(0, highest.top - top) / typical);
      const gapBelow = Math.ceil(Math.max(0, bottom - lowest.bottom) / typical);
      from = this.first + boxes.filter((box) => box.bottom <= top).length - gapAbove;
      to = this.end - boxes.filter((box) => box.top >= bottom).length + gapBelow;
      const least = this.moving ? 0 : 1;
      const covered = this.first <= Math.max(0, from - least) && this.end >= Math.min(this.total, to + least);
      if (covered && from - this.first <= 2 * SPARE && this.end - to <= 2 * SPARE) return;
    }
    const [start, stop] = this.moving ? [Math.min(from, this.first), Math.max(to, this.end)] : [0, this.total];
    this.onRange(Math.max(0, start, from - SPARE), Math.min(this.total, stop, to + SPARE));
  }
}
