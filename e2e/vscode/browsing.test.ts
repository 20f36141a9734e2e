// By default code-server gives the pane the editor's own origin, and dialogs are the browser's.

import { testBrowsing } from './browsing';

testBrowsing('browsing', false, async ({ page }, cause, answer) => {
  const answered = page.waitForEvent('dialog').then(async (dialog) => {
    await (answer === null ? dialog.dismiss() : dialog.accept(answer));
    return dialog.message();
  });
  const [message] = await Promise.all([answered, cause()]);
  return message;
});
