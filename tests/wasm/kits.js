// Holds a built site's core to the conformance kits: node tests/wasm/kits.js SITE

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const module = new WebAssembly.Module(readFileSync(join(process.argv[2], "esorun.wasm")));

function ask(request) {
  let answer;
  const imports = {
    now: () => performance.now(),
    output() {},
    note() {},
    answer: (start, length) => (answer = JSON.parse(Buffer.from(core.memory.buffer, start >>> 0, length))),
  };
  const core = new WebAssembly.Instance(module, { esorun: imports }).exports;
  const start = core.esorun_request_buffer(request.length);
  Buffer.from(core.memory.buffer).write(request, start);
  core.esorun_answer();
  if (answer.error) throw new Error(`${request}: ${answer.error}`);
  return answer;
}

const kits = readdirSync(new URL("../../spec", import.meta.url)).filter((name) => name.endsWith(".cases.toml"));
let [passed, failed] = [0, 0];
for (const lang of kits.map((name) => name.split(".")[0])) {
  const verdicts = ask(`kit ${lang}`);
  if (verdicts.length === 0) throw new Error(`the ${lang} kit has no cases`);
  const failures = verdicts.filter(({ failure }) => failure !== null);
  for (const { name, engine, failure } of failures) console.log(`FAIL ${lang}: ${name} (engine ${engine}): ${failure}`);
  passed += verdicts.length - failures.length;
  failed += failures.length;
}
console.log(`wasm: ${passed} passed, ${failed} failed`);
process.exit(failed === 0 && passed > 0 ? 0 : 1);
