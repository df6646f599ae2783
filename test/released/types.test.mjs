// TypeScript that uses, subclasses and mocks the public types, compiled against both builds.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { test } from 'vitest';
import { root, temporaryFolder } from '../support/files.mjs';
import { installInto } from '../support/program.mjs';
import { expectNoBreak } from './comparing.mjs';

const SOURCES = join(root, 'test/released/types');
const OPTIONS = {
  strict: true,
  declaration: true,
  module: 'node16',
  target: 'es2022',
  lib: ['es2023'],
  types: ['node'],
};

/** A statement that does not compile is left out, as one that only now compiles is no break. */
function compilingStatements(termkey) {
  const folder = installInto(temporaryFolder(), termkey);
  cpSync(SOURCES, folder, { recursive: true });
  const files = readdirSync(SOURCES).map((name) => join(folder, name));
  const program = ts.createProgram(
    files,
    ts.convertCompilerOptionsFromJson(OPTIONS, folder).options,
  );
  const compiling = files.flatMap((path) => {
    const file = program.getSourceFile(path);
    const errors = [
      ...program.getSemanticDiagnostics(file),
      ...program.getDeclarationDiagnostics(file),
    ];
    return file.statements.filter(
      ({ pos, end }) => !errors.some(({ start }) => start >= pos && start < end),
    );
  });
  return Object.fromEntries(
    compiling.map((each) => [each.getText().replace(/\s+/g, ' '), 'compiles']),
  );
}

test('what compiled still compiles', () => expectNoBreak('types', compilingStatements));
