// Files and the clipboard.

type Receiver = (name: string, bytes: Uint8Array) => void;

/** Enough to tell that a file is past the limit in any encoding, without reading all of it. */
const MOST_BYTES = 8 << 20;

async function read(file: File | undefined, receive: Receiver): Promise<void> {
  if (file) receive(file.name, new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer()));
}

export function chooseFile(receive: Receiver): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.addEventListener("change", () => void read(input.files?.[0], receive));
  input.click();
}

export function onFileDrop(receive: Receiver): void {
  const hasFile = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => hasFile(event) && event.preventDefault());
  // Captured, or the editor would insert the file at the pointer.
  const drop = (event: DragEvent): void => {
    if (!hasFile(event)) return;
    event.preventDefault();
    event.stopPropagation();
    void read(event.dataTransfer?.files[0], receive);
  };
  addEventListener("drop", drop, { capture: true });
}

export function saveFile(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Plain http has no clipboard, and a frame may be refused it; the caller then shows the text. */
export async function copyText(text: string, done: (copied: boolean) => void): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    return done(false);
  }
  done(true);
}

/** The older way to copy, which plain http still allows. At worst the text is left selected. */
export function copyField(selector: string): void {
  document.querySelector<HTMLTextAreaElement>(selector)?.select();
  document.execCommand("copy");
}

/** Has a button show `word` for a moment, and a screen reader say it. */
export function confirm(button: Element, word: string): void {
  const note = Object.assign(document.createElement("span"), { className: "unseen", role: "alert", textContent: word });
  button.setAttribute("data-done", word);
  button.after(note);
  setTimeout(() => {
    button.removeAttribute("data-done");
    note.remove();
  }, 1600);
}
