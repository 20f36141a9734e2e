// Builds the browser's scripts into the files that Go embeds. Run it with `npm run bundle:preview`.

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const preview = new URL('../../internal/preview/', import.meta.url);

/** The entry point of each embedded file. */
export const bundles = new Map([
  [fileURLToPath(new URL('assets/client.min.js', preview)), 'client/main.ts'],
  [fileURLToPath(new URL('assets/pane.min.js', preview)), 'client/pane/main.ts'],
]);

// Old pages declare globals such as `Text` or `history` for their own ends. The client runs first and keeps the originals.
const globals = 'Element,Map,Node,Range,Set,Text,URL,history,performance';

export function bundle(entryPoint: string): string {
  const { outputFiles } = buildSync({
    absWorkingDir: fileURLToPath(preview),
    entryPoints: [entryPoint],
    bundle: true,
    write: false,
    minify: true,
    target: 'es2022',
    loader: { '.css': 'text' },
    banner: {
      js: `// Code generated from ../client by "npm run bundle:preview". DO NOT EDIT.\n{ const {${globals}} = window;`,
    },
    footer: { js: '}' },
  });
  return outputFiles.map((file) => file.text).join('');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, entryPoint] of bundles) writeFileSync(path, bundle(entryPoint));
}
