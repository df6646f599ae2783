import { fileURLToPath } from 'node:url';

/** The folder that holds package.json. */
export const root: string = fileURLToPath(new URL('..', import.meta.url));

/** This machine's addon, within prebuilds/. */
export function hostPrebuild(): string {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const libc = process.platform !== 'linux' ? '' : header.glibcVersionRuntime ? '.glibc' : '.musl';
  return `${process.platform}-${process.arch}/termkey${libc}.node`;
}
