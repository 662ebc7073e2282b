declare module "virtual:packed-engine" {
  /** The WebAssembly module, compressed by LZMA and in base 64. */
  const packed: string;
  export default packed;
}
