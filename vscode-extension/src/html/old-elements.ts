import type { HTMLDataV1, ITagData } from 'vscode-html-languageservice';

function element(name: string, purpose: string, attributes = '', isVoid = false): ITagData {
  return {
    name,
    description: `${purpose} No longer part of HTML.`,
    attributes: attributes.split(' ').filter(Boolean).map((attribute) => ({ name: attribute })),
    void: isVoid,
  };
}

/** Elements of old sites that the HTML service lacks. It would give each of them an end tag. */
export const oldElements: HTMLDataV1 = {
  version: 1.1,
  tags: [
    element('basefont', 'Sets the default font of the page.', 'color face size', true),
    element('bgsound', 'Plays a sound in the background.', 'loop src', true),
    element('big', 'Shows its content one size larger.'),
    element('center', 'Centres its content.'),
    element('font', 'Sets the font of its content.', 'color face size'),
    element('frame', 'Shows another page in a frameset.', 'frameborder name noresize scrolling src', true),
    element('frameset', 'Divides the window into frames.', 'border cols rows'),
    element('isindex', 'Asks for a search term.', 'action prompt', true),
    element('nobr', 'Keeps its content on one line.'),
    element('noframes', 'Holds the content for browsers without frames.'),
    element('spacer', 'Leaves an empty space.', 'height size type width', true),
    element('strike', 'Strikes its content through.'),
    element('tt', 'Shows its content in a fixed-width font.'),
  ],
};
