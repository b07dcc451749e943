// Usage: node napi_peer.js PREFIX INPUT OUTPUT [RUNS]
// Quantizes a PNG by pngQuantize of @napi-rs/image, with its default options. PREFIX is the folder
// given to `npm install --prefix`. Prints the seconds that each run took to read, quantize and
// write, so that starting Node and loading the module do not count.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

async function main([prefix, input, output, runs = '1']) {
  if (!output) throw new Error('usage: node napi_peer.js PREFIX INPUT OUTPUT [RUNS]');
  const { pngQuantize } = require(path.resolve(prefix, 'node_modules/@napi-rs/image'));
  for (let run = 0; run < Number(runs); ++run) {
    const start = performance.now();
    fs.writeFileSync(output, await pngQuantize(fs.readFileSync(input)));
    console.log((performance.now() - start) / 1000);
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
