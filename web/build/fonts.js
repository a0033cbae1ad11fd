// @ts-check
// Cuts the fonts down to the characters that the page sets.

import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import subsetFont from "subset-font";

/** @type {(first: number, last: number) => string} */
const range = (first, last) => String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

const ascii = range(0x20, 0x7e);
const punctuation = "\u00a0–—‘’“”…·×−";
const greek = range(0x391, 0x3a9) + range(0x3b1, 0x3c9);
// Unicode keeps eight of the script capitals apart from the others.
const script = range(0x1d49c, 0x1d4b5) + "ℬℰℱℋℐℒℳℛℓ";
const scripts = range(0x2080, 0x208e) + "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵢⱼₖₙ";
const symbols = "\u0302⟦⟧⟨⟩⟪⟫↦→←↑↓⇒⇓⟶∘▷‖⊥⊤≤≥≠≡≅≈∈∉√✓✗□⋯⋮′″∀∃∧∨¬∅∪⊆⊢⊑÷∗•ℤ⇀≝";

const fonts = [
  { name: "math", kerned: true, file: "stix-two-math/files/stix-two-math-latin-400-normal", text: ascii + punctuation + greek + script + scripts + symbols },
  { name: "italic", kerned: true, file: "stix-two-text/files/stix-two-text-latin-400-italic", text: ascii + "’" },
  { name: "code", file: "jetbrains-mono/files/jetbrains-mono-latin-400-normal", text: ascii + "…" },
  { name: "label", file: "inter/files/inter-latin-500-normal", text: ascii + punctuation },
];

/** @type {(path: string | URL) => Promise<number>} */
const modified = (path) => stat(path).then((file) => file.mtimeMs, () => 0);

/** @param {string} folder */
export async function subsetFonts(folder) {
  await mkdir(folder, { recursive: true });
  for (const { name, file, text, kerned } of fonts) {
    const target = `${folder}/${name}.woff2`;
    if ((await modified(target)) > (await modified(new URL(import.meta.url)))) continue;
    const whole = await readFile(`node_modules/@fontsource/${file}.woff2`);
    // Ligatures would turn `<=` into one sign, and alternates would double the size.
    const options = { targetFormat: "woff2", noLayoutClosure: true, noHinting: true, dropTables: ["MATH", "GSUB", ...(kerned ? [] : ["GPOS", "GDEF"])] };
    await writeFile(target, await subsetFont(whole, text, options));
  }
}
