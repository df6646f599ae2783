// The addon's source files for a platform. For binding.gyp: node native/sources.cjs OS EXTENSION
const { readdirSync } = require('node:fs');
const { join } = require('node:path');

/**
 * @param {string} platform as Node or gyp names it
 * @param {string} extension `c` for the core, `cc` for the binding
 * @returns {string[]} paths from the package's root
 */
function sources(platform, extension) {
  const system = platform.startsWith('win') ? 'os/windows' : 'os/posix';
  return ['keys', 'terminfo', 'decode', system, 'terminal', 'input', 'binding'].flatMap((folder) =>
    readdirSync(join(__dirname, folder))
      .filter((file) => file.endsWith(`.${extension}`))
      .sort()
      .map((file) => `native/${folder}/${file}`),
  );
}

exports.sources = sources;
if (require.main === module) {
  console.log(sources(String(process.argv[2]), String(process.argv[3])).join(' '));
}
