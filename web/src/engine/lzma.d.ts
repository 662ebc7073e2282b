// What is used of the package lzma1: see tsconfig.json.

export function compress(bytes: Uint8Array, effort: number): Uint8Array;
export function decompress(bytes: Uint8Array): Uint8Array;
