// Compressed textures of 8 by 8 texels, in four squares of one colour each.

/** From the first row and column: red, green, blue and white. */
export const QUARTERS = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];

const words = (...values: number[]): number[] => [...new Uint8Array(Uint32Array.from(values).buffer)];
const ascii = (text: string): number[] => Array.from(text, (letter) => letter.charCodeAt(0));
const signature = (version: string): number[] => [0xab, ...ascii(`KTX ${version}`), 0xbb, 13, 10, 26, 10];

/** A DXT1 block for each square: its colour in 5, 6 and 5 bits, which all 16 texels choose. */
const blocks = (colors: number[][]): number[] =>
  colors.flatMap(([r, g, b]) => words(((r >> 3) << 11) | ((g >> 2) << 5) | (b >> 3), 0));

export function ddsFile(colors = QUARTERS): Uint8Array {
  const pixelFormat = [...words(32, 4), ...ascii("DXT1"), ...words(0, 0, 0, 0, 0)];
  const header = [
    ...words(124, 0x81007, 8, 8, 32, 0, 1, ...Array(11).fill(0)),
    ...pixelFormat,
    ...words(0x1000, 0, 0, 0, 0),
  ];
  return Uint8Array.from([...ascii("DDS "), ...header, ...blocks(colors)]);
}

export function ktxFile(): Uint8Array {
  const header = words(0x04030201, 0, 1, 0, 0x83f0, 0x1907, 8, 8, 0, 0, 1, 1, 0);
  return Uint8Array.from([...signature("11"), ...header, ...words(32), ...blocks(QUARTERS)]);
}

/** Enough of one for Babylon to ask for its decoder. */
export const ktx2Start = (): Uint8Array => Uint8Array.from([...signature("20"), ...Array(68).fill(0)]);
