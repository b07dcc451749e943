// Usage: node napi_peer.js PREFIX pngQuantize|losslessCompressPng RUNS INPUT OUTPUT [INPUT OUTPUT]...
// Runs a function of @napi-rs/image on PNGs, with its default options; the second is oxipng. PREFIX
// is the folder given to `npm install --prefix`. For each run it prints the seconds on the clock and
// those of the processor, so that starting Node and loading the module do not count.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

async function main([prefix, name, runs, ...files]) {
  if (files.length === 0 || files.length % 2 !== 0) {
    throw new Error('usage: node napi_peer.js PREFIX FUNCTION RUNS INPUT OUTPUT...');
  }
  const shrink = require(path.resolve(prefix, 'node_modules/@napi-rs/image'))[name];
  for (let run = 0; run < Number(runs); ++run) {
    const start = performance.now();
    const used = process.cpuUsage();
    for (let at = 0; at < files.length; at += 2) {
      fs.writeFileSync(files[at + 1], await shrink(fs.readFileSync(files[at])));
    }
    const { user, system } = process.cpuUsage(used);
    console.log((performance.now() - start) / 1e3, (user + system) / 1e6);
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
