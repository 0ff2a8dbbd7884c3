// Prints the notices of the npm packages in the playground. It fails on a licence that is not allowed.

const { readFileSync, readdirSync } = require('node:fs');
const { join } = require('node:path');

const playground = join(__dirname, '../../playground');
const rules = readFileSync(join(__dirname, 'about.toml'), 'utf8');
const accepted = rules.match(/^accepted = \[([^\]]*)\]/m)?.[1] ?? '';

/** @type {Record<string, {version: string, license?: string, dev?: boolean}>} */
const packages = JSON.parse(readFileSync(join(playground, 'package-lock.json'), 'utf8')).packages;

for (const [path, { version, license, dev }] of Object.entries(packages)) {
  if (!path || dev) continue;
  const name = `${path.replace(/.*node_modules\//, '')} ${version}`;
  if (!accepted.includes(`"${license}"`)) fail(`${name} has the licence ${license}: not allowed`);
  const folder = join(playground, path);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) fail(`${name} has no licence file`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8'));
  console.log(`\n${'='.repeat(80)}\n${license}\n\n  ${name}, from npm\n\n${texts.join('\n')}`);
}

/** @param {string} why */
function fail(why) {
  console.error(`packaging/notices: ${why}`);
  process.exit(1);
}
