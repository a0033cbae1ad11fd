import { encode } from "uqr";

/** The side of the code in modules, a space, and an SVG path of it; nothing if the text is too long. */
export function qrPath(text: string): string | undefined {
  try {
    const { size, data } = encode(text, { ecc: "L", border: 4 });
    return `${size} ${data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("")}`;
  } catch {
    return undefined;
  }
}
