import { fileURLToPath } from 'node:url';

/** The folder that holds package.json. */
export const root: string = fileURLToPath(new URL('..', import.meta.url));
