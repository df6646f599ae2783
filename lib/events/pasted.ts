/** Pasted text that cannot steer a terminal when it is printed. Tabs and ends of lines stay. */
export const withoutControls = (pasted: string): string =>
  pasted.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/g, '');

export const plainText = (pasted: string): string =>
  withoutControls(pasted).replace(/\r\n?/g, '\n');
