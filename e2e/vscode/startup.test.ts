import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { until } from './until';
import { useWorkbench } from './workbench';

const code = useWorkbench('startup', {
  site: path.join(import.meta.dirname, 'site'),
  settings: { 'heitml.server.path': '/nowhere/heitml-ls' },
});

test('a server that cannot start is named with the cause and the setting', async () => {
  await code.open('old.hei');
  await code.notification(/cannot start: \/nowhere\/heitml-ls does not exist.*heitml\.server\.path/).waitFor();
});

test('the grammar colours heitml in HTML, CSS and JavaScript without the server', async () => {
  await until(async () => {
    const keyword = await code.colourOf('def');
    const element = await code.colourOf('TABLE');
    assert.notEqual(keyword, element);
    assert.equal(await code.colourOf('if'), keyword, 'in a script');
    assert.equal(await code.colourOf('default'), await code.colourOf('isempty'), 'in a style sheet');
    assert.equal(await code.colourOf('FONT'), element, 'after the script');
    assert.notEqual(await code.colourOf('layout'), element);
  });
});

test('the preview says that it needs the server', async () => {
  await code.run('heitml: Open Preview to the Side');
  await code.pane.getByText('language server, which is not running').waitFor();
});

test('mending the setting starts the server and the preview', async () => {
  await code.open('index.hei');
  await code.page.getByRole('button', { name: 'Open Setting', exact: true }).click();
  await code.page.getByRole('textbox', { name: 'heitml.server.path', exact: true }).fill('');
  await code.site.getByText('In stock: 12').waitFor();
  await code.expectServer();
});
