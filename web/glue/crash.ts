// The last resort. It uses nothing of the Rust page, which cannot be trusted after a panic.

import { abandonAddress } from "./address";
import { Editor } from "./editor";

const MESSAGE = `
  <h1>Lockstep has hit a bug</h1>
  <p>The fault is ours, not your program's. Copy what you need from below, then reload.</p>
  <div class="saved"></div>
  <p><button type="button" class="primary">Reload</button> <a href="#">Start afresh</a></p>
  <h2>For a bug report</h2>
  <pre></pre>`;

/** The program in the link, for a crash that comes before there is an editor. */
let opening: (readonly [string, string])[] = [];

export function rememberProgram(text: string): void {
  opening = [["Program", text]];
}

export function crash(details: string): void {
  if (document.querySelector(".crash")) return;
  abandonAddress();
  const fields = [...document.querySelectorAll<HTMLInputElement>("input[type=text][aria-label]")];
  const editors = Editor.contents();
  const texts = [...(editors.length ? editors : opening), ...fields.map((field) => [field.getAttribute("aria-label") ?? "", field.value] as const)];

  document.body.innerHTML = `<main class="crash"><div role="alert">${MESSAGE}</div></main>`;
  const saved = document.querySelector(".saved");
  for (const [label, text] of texts) {
    saved?.insertAdjacentHTML("beforeend", "<label><span></span><textarea readonly></textarea></label>");
    saved?.lastElementChild?.querySelector("span")?.append(label);
    saved?.lastElementChild?.querySelector("textarea")?.append(text);
  }
  document.querySelector("pre")?.append(details);
  document.querySelector("button")?.addEventListener("click", () => location.reload());
  // The program that caused this may be in the address and in the draft, so ask for a harmless one.
  document.querySelector("a")?.addEventListener("click", (event) => {
    event.preventDefault();
    history.pushState(null, "", "#program=(postfix%200%201)");
    location.reload();
  });
}

/** Says why the page will not start, in place of "loading". */
export function cannotStart(why: string): void {
  const loading = document.querySelector(".loading");
  loading?.setAttribute("role", "alert");
  loading?.replaceChildren(`Lockstep could not start. ${why}`);
}

/** Catches what no panic hook sees: a trap, an exhausted stack, code that does not arrive. */
export function watchForCrashes(): void {
  const inspect = (error: unknown): void => {
    if (error instanceof WebAssembly.RuntimeError || /call stack|too much recursion/.test(String(error))) crash(String(error));
  };
  const failed = (event: ErrorEvent): void => {
    if (event.target instanceof HTMLScriptElement) cannotStart("Its code did not arrive. Check the connection, and reload.");
    else inspect(event.error);
  };
  // Captured, since a script's failure to load does not bubble.
  addEventListener("error", failed, { capture: true });
  addEventListener("unhandledrejection", (event) => inspect(event.reason));
}
