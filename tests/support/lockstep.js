// The page as a user meets it: by roles and names.

export const FIG_4_14 = { program: "(postfix 2 3 sub swap pop)", args: "7 8" };
export const FIG_4_8 = { program: "(elm 2 (+ (arg 2) (* (arg 1) 3)))", args: "4 5" };
/** Counts its argument down to 0, in about a dozen transitions for each number. */
export const COUNTDOWN = "(postfix 1 (swap 1 sub dup (swap dup exec) (swap pop) sel exec) dup exec)";

/** A link written by hand. */
export const fragment = (fields) =>
  `#${Object.entries(fields).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;

export class Lockstep {
  constructor(page, root = page) {
    this.page = page;
    this.root = root;
    this.program = root.getByRole("textbox", { name: "Program" });
    this.args = root.getByRole("textbox", { name: "Arguments" });
    this.answer = root.getByRole("status", { name: "Answer" });
    this.slider = root.getByRole("slider", { name: "Step" });
    this.current = root.locator('[aria-current="step"]');
    this.configuration = this.current.locator(".operational .formula");
    this.lines = this.current.locator(".denotational .line");
    this.rows = root.locator("[data-row]");
    this.explanation = root.getByRole("complementary", { name: "This step" });
    this.notice = root.getByRole("region", { name: "Notice" });
    this.dialog = root.getByRole("dialog");
    this.sheet = root.locator(".sheet");
  }

  /** Loads the page afresh, with these fields in its link. */
  async open(fields, base = "./") {
    await this.page.goto("about:blank");
    await this.page.goto(base + (fields ? fragment(fields) : ""));
    await this.program.waitFor();
    await this.answered();
  }

  /** Waits until the page shows an answer to all that it has asked about the run. */
  async answered() {
    await this.page.waitForFunction(() => !window.glue.isWaiting("rows"), null, { timeout: 150_000 });
  }

  button(name) {
    return this.root.getByRole("button", { name, exact: typeof name === "string" });
  }

  row(index) {
    return this.root.locator(`[data-row="${index}"]`);
  }

  /** Opens a menu and clicks one of its buttons or boxes. */
  async choose(menu, name) {
    await this.button(menu).click();
    const items = this.root.getByRole("group", { name: menu });
    await items.getByRole("button", { name }).or(items.getByRole("checkbox", { name })).first().click();
    if (await items.isVisible()) await this.page.keyboard.press("Escape");
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.answered();
  }

  /** Replaces the program, key by key. */
  async type(text) {
    await this.program.click();
    await this.press("ControlOrMeta+a");
    await this.page.keyboard.type(text);
  }

  /** The pointer's way to a character of the source, counted from 0 on its first line. */
  async sourcePoint(index) {
    return this.program.evaluate((editor, wanted) => {
      const texts = document.createTreeWalker(editor, NodeFilter.SHOW_TEXT);
      while (texts.nextNode() && wanted >= texts.currentNode.length) wanted -= texts.currentNode.length;
      const range = new Range();
      range.setStart(texts.currentNode, wanted);
      range.setEnd(texts.currentNode, wanted + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return [x + width / 2, y + height / 2];
    }, index);
  }

  async copyLink() {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.button("Copy link").click();
    const copied = () => this.page.evaluate(() => navigator.clipboard.readText());
    let link;
    while (!(link = await copied())) await this.frames(1);
    return link;
  }

  /** Lets the page draw this many frames. */
  async frames(count = 2) {
    for (let i = 0; i < count; i += 1) await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** Waits for the lines that a move left out of sight. */
  async settled() {
    await this.page.waitForFunction(() => document.querySelector('.rows[aria-busy="false"]') && !window.glue.isWaiting("rows"));
  }

  /** The parts of the page that scroll sideways, or are cut off at the side. */
  tooWide() {
    return this.page
      .locator("html, .step, .sheet, .explanation, .controls, .tools")
      .evaluateAll((all) => all.filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.className || part.tagName));
  }
}
