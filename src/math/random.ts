const u64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotateLeft = (value: bigint, bits: bigint): bigint => u64(value << bits) | (value >> (64n - bits));

export function splitMix64(seed: bigint): () => bigint {
  let state = seed;
  return () => {
    state = u64(state + 0x9e3779b97f4a7c15n);
    const first = u64((state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
    const second = u64((first ^ (first >> 27n)) * 0x94d049bb133111ebn);
    return second ^ (second >> 31n);
  };
}

export function xoshiro256StarStar(state: readonly bigint[]): () => bigint {
  let [a, b, c, d] = state;
  return () => {
    const result = u64(rotateLeft(u64(b * 5n), 7n) * 9n);
    const shifted = u64(b << 17n);
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotateLeft(d, 45n);
    return result;
  };
}

/** Written out because bare engines have no TextEncoder. */
function utf8(code: number): number[] {
  if (code < 0x80) return [code];
  const tail = (shift: number): number => 0x80 | ((code >> shift) & 63);
  if (code < 0x800) return [0xc0 | (code >> 6), tail(0)];
  if (code < 0x10000) return [0xe0 | (code >> 12), tail(6), tail(0)];
  return [0xf0 | (code >> 18), tail(12), tail(6), tail(0)];
}

/** 64-bit FNV-1a of the text's UTF-8 bytes. */
export function fnv1a64(text: string): bigint {
  let hash = 0xcbf29ce484222325n;
  for (const character of text) {
    for (const byte of utf8(character.codePointAt(0) ?? 0)) hash = u64((hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash;
}

/** A whole number stands for itself, however it is written; any other text is hashed. */
function seedBits(seed: string): bigint {
  return /^(0|-?[1-9]\d{0,19})$/.test(seed) ? u64(BigInt(seed)) : fnv1a64(seed);
}

export interface Random {
  /** In [0, 1). */
  float(): number;
  range(low: number, high: number): number;
  /** A key for the hash functions. */
  int32(): number;
}

/** Each label has its own stream, so adding a stage leaves the others' numbers alone. */
export function forkRandom(seed: string, label: string): Random {
  const expand = splitMix64(seedBits(seed) ^ fnv1a64(label));
  const next = xoshiro256StarStar([expand(), expand(), expand(), expand()]);
  const float = (): number => Number(next() >> 11n) / 9007199254740992;
  return {
    float,
    range: (low, high) => low + (high - low) * float(),
    int32: () => Number(next() >> 32n) | 0,
  };
}
