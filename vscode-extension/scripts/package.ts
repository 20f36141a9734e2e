// Packs a .vsix. Without options it is for this machine, with a server built from this checkout.
//
//   npm run package -w vscode-extension -- [--target linux-x64] [--version v1.2.0] [--server FILE] [--out FILE]

import { createVSIX } from '@vscode/vsce';
import { build, type Metafile } from 'esbuild';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import manifest from '../package.json';
import { parseTarget, parseVersion, type Target } from './targets';

const extensionFolder = path.dirname(import.meta.dirname);
const repository = path.dirname(extensionFolder);
const assets = ['images', 'snippets', 'syntaxes', 'language-configuration.json', 'README.md'];

/** npm runs scripts in the package's folder; the user means the folder where npm was called. */
function fromCaller(file: string): string {
  return path.resolve(process.env.INIT_CWD ?? '.', file);
}

async function bundle(stage: string): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: repository,
    entryPoints: [path.join(extensionFolder, 'src/extension.ts')],
    outfile: path.join(stage, manifest.main),
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    // The HTML service's main entry loads its modules in a way that no bundler can follow.
    mainFields: ['module', 'main'],
    metafile: true,
  });
  fs.writeFileSync(path.join(stage, 'dist/third-party-notices.txt'), licences(metafile));
}

/** Collects the licences of the npm packages that went into the bundle. */
function licences({ inputs }: Metafile): string {
  const folders = new Set(Object.keys(inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders]
    .sort()
    .flatMap((folder) =>
      fs
        .readdirSync(path.join(repository, folder))
        .filter((file) => /^(licen[cs]e|thirdpartynotices)/i.test(file))
        .map((file) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(repository, folder, file), 'utf8')}`),
    )
    .join(`\n${'-'.repeat(80)}\n`);
}

function addServer(stage: string, target: Target, built: string | undefined): void {
  const file = path.join(stage, 'bin', target.goos === 'windows' ? 'heitml-ls.exe' : 'heitml-ls');
  fs.mkdirSync(path.dirname(file));
  if (built) {
    fs.copyFileSync(fromCaller(built), file);
  } else {
    const env = { ...process.env, GOOS: target.goos, GOARCH: target.goarch, CGO_ENABLED: '0' };
    execFileSync('go', ['build', '-o', file, './cmd/heitml-ls'], { cwd: repository, env, stdio: 'inherit' });
  }
  fs.chmodSync(file, 0o755);
  const notices = execFileSync('go', ['run', './tools/notices', target.goos], { cwd: repository });
  fs.writeFileSync(path.join(stage, 'bin/third-party-notices.txt'), notices);
}

async function pack(stage: string): Promise<void> {
  const { values: options } = parseArgs({
    options: {
      target: { type: 'string', default: `${process.platform}-${process.arch}` },
      version: { type: 'string', default: manifest.version },
      server: { type: 'string' },
      out: { type: 'string' },
    },
  });
  const target = parseTarget(options.target);
  const version = parseVersion(options.version);

  for (const asset of assets) fs.cpSync(path.join(extensionFolder, asset), path.join(stage, asset), { recursive: true });
  const shipped = { ...manifest, version, scripts: undefined, dependencies: undefined, devDependencies: undefined };
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(shipped, null, 2));
  addServer(stage, target, options.server);
  await bundle(stage);

  await createVSIX({
    cwd: stage,
    packagePath: fromCaller(options.out ?? `heitml-${version}-${target.name}.vsix`),
    target: target.name,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

const stage = fs.mkdtempSync(path.join(tmpdir(), 'heitml-vsix-'));
try {
  await pack(stage);
} catch (error) {
  console.error(`cannot pack the extension: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(stage, { recursive: true });
}
