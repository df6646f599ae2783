// No part can hold the start of another, so the search takes time in proportion to the text.
const ESCAPE_CODES = new RegExp(
  [
    /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]/, // a control sequence
    // A control string. A lone C1 code is more often a part of a quotation mark read as Latin-1.
    /(?:\x1b[\]PX^_]|\x90|\x9d(?=\d+;))[^\x07\x1b\x90\x9b-\x9d]*(?:\x07|\x1b\\|\x9c)/,
    /\x1b(?:O[@-~]|[ -/]+[0-~]|(?![[\]PX^_])[0-~])/, // any other escape sequence
    /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/, // a control character, or the start of a cut-off sequence
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Returns pasted text that cannot steer a terminal when it is printed. Tabs and line ends stay. */
export const withoutControls = (pasted: string): string => pasted.replace(ESCAPE_CODES, '');

export const plainText = (pasted: string): string =>
  withoutControls(pasted).replace(/\r\n?/g, '\n');
