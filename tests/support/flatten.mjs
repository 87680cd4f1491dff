// @ts-check
// Flattens models with the WebAssembly build of MiniZinc, which its makers publish on npm.
//
//     node flatten.mjs PACKAGE_FOLDER 'ARGUMENTS'...
//
// MiniZinc sees a copy of the current folder. It runs once for each list of arguments, and the file
// named after `--fzn` is copied back. One process serves all runs, because starting takes longest.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";

/** @typedef {{type: string, code?: number, stdout?: string, stderr?: string, outputFiles?: Record<string, string>}} Reply */

const [folder, ...runs] = process.argv.slice(2);
const dist = path.resolve(folder, "dist");
const worker = path.join(dist, "minizinc-worker.js");

// The package's script is a web worker, so it gets the globals through which one talks.
/** @type {(event: {data: object}) => void} */
let deliver;
/** @type {(reply: Reply) => void} */
let settle;
Object.assign(globalThis, {
  self: globalThis,
  fetch: undefined,
  require: createRequire(worker),
  __dirname: dist,
  __filename: worker,
  addEventListener: (/** @type {string} */ _, /** @type {typeof deliver} */ listener) => (deliver = listener),
  postMessage: (/** @type {Reply} */ reply) => settle(reply),
});
vm.runInThisContext(fs.readFileSync(worker, "utf8"));

/** @type {(awaited: string, data: object) => Promise<Reply>} */
const ask = (awaited, data) =>
  new Promise((resolve) => {
    settle = (reply) => reply.type === awaited && resolve(reply);
    deliver({ data });
  });

await ask("ready", { wasmURL: path.join(dist, "minizinc.wasm"), dataURL: path.join(dist, "minizinc.data") });
const names = fs.readdirSync(".", { recursive: true, encoding: "utf8" });
const inputs = names.filter((name) => /\.(mzn|dzn|json|msc)$/.test(name));
const files = Object.fromEntries(inputs.map((name) => [name, fs.readFileSync(name, "utf8")]));
for (const run of runs) {
  const args = run.split(" ");
  const output = args[args.indexOf("--fzn") + 1];
  const reply = await ask("exit", { files, args, outputFiles: [output] });
  process.stderr.write((reply.stdout ?? "") + (reply.stderr ?? ""));
  if (reply.code !== 0) {
    console.error(`failed: minizinc ${run}`);
    process.exit(1);
  }
  fs.writeFileSync(output, reply.outputFiles?.[output] ?? "");
}
