// Translates Go's names for platforms and versions into those of a .vsix.

const systems: Record<string, string> = { linux: 'linux', darwin: 'darwin', windows: 'win32' };
const processors: Record<string, string> = { amd64: 'x64', arm64: 'arm64' };

export interface Target {
  /** As VS Code names it, such as win32-x64. */
  name: string;
  goos: string;
  goarch: string;
}

export const targets: Target[] = Object.entries(systems).flatMap(([goos, system]) =>
  Object.entries(processors).map(([goarch, processor]) => ({ name: `${system}-${processor}`, goos, goarch })),
);

/** Takes either spelling: win32-x64 or windows/amd64. */
export function parseTarget(text: string): Target {
  const target = targets.find(({ name, goos, goarch }) => text === name || text === `${goos}/${goarch}`);
  if (!target) throw new Error(`unknown target "${text}": choose from ${targets.map(({ name }) => name).join(', ')}`);
  return target;
}

/** Turns what `heitml-ls version` prints into a semantic version. A build of no release becomes 0.0.0-NAME. */
export function parseVersion(text: string): string {
  const release = /^v?(\d+\.\d+\.\d+(?:-[\w.-]+)?)(?:\+.*)?$/.exec(text)?.[1];
  if (release) return release;
  if (/^[a-z\d-]+$/i.test(text)) return `0.0.0-${/^\d+$/.test(text) ? 'g' : ''}${text}`;
  throw new Error(`"${text}" is not a version such as v1.2.0`);
}
