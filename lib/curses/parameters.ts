// Fills in a parameterised terminfo string: as much of the language as cursor addressing uses.
import type { ByteString } from '../addon/addon';

const OPERATORS: Readonly<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => Math.trunc(left / right) || 0,
  m: (left, right) => left % right || 0,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
};

const CODE = /%(?:p(\d)|\{(\d+)\}|'(.)'|(0?)(\d?)(?:\.(\d))?d|(.))/gs;

/** Gives '' if the string needs more of the language, such as conditions. */
export function fillIn(capability: ByteString, ...parameters: number[]): ByteString {
  const stack: number[] = [];
  const pop = (): number => stack.pop() ?? 0;
  let increment = 0;
  let understood = true;
  const filled = capability.replace(CODE, (_, index, number, quoted, zero, width, digits, code) => {
    const operator = OPERATORS[code];
    if (width !== undefined) {
      const text = String(pop()).padStart(Number(digits ?? 0), '0');
      return text.padStart(Number(width), zero || ' ');
    }
    if (code === 'c') return String.fromCharCode(pop() & 0xff);
    if (code === '%') return '%';
    if (index) stack.push((parameters[index - 1] ?? 0) + increment);
    else if (number || quoted) stack.push(number ? Number(number) : quoted.charCodeAt(0));
    else if (code === 'i') increment = 1;
    else if (operator) stack.push(operator(...([pop(), pop()].reverse() as [number, number])));
    else understood = false;
    return '';
  });
  return understood ? filled : '';
}
