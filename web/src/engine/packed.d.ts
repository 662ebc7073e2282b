declare module "virtual:packed-engine" {
  /** The WebAssembly module, gzipped and in base 64. */
  const packed: string;
  export default packed;
}
