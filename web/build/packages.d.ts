declare module "subset-font" {
  export default function subsetFont(font: Uint8Array, text: string, options: object): Promise<Uint8Array>;
}

declare module "lzma-native" {
  const lzma: { compress(bytes: Buffer, options: { preset: number; check: number }): Promise<Buffer>; PRESET_EXTREME: number; CHECK_CRC32: number };
  export default lzma;
}
