// Runs a WebAssembly program under Node.js: node wasi.mjs PROGRAM
import { readFileSync } from "node:fs";
import { WASI } from "wasi";

const wasi = new WASI({ version: "preview1", returnOnExit: true });
const imports = { wasi_snapshot_preview1: wasi.wasiImport };
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), imports);
process.exitCode = wasi.start(instance);
