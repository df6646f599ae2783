// One line of text with a cursor, in whole characters as people see them.
import stringWidth from 'string-width';

const segmenter = new Intl.Segmenter();

/** @param {string} text */
const split = (text) => Array.from(segmenter.segment(text), ({ segment }) => segment);

/** @param {readonly string[]} characters */
export const widthOf = (characters) =>
  characters.reduce((width, character) => width + stringWidth(character), 0);

export class Line {
  /** @type {string[]} */
  characters = [];
  cursor = 0;

  get text() {
    return this.characters.join('');
  }

  /**
   * Control characters become spaces, so that nothing pasted can steer the terminal.
   * @param {string} text
   */
  insert(text) {
    const before = this.characters.slice(0, this.cursor).join('') + text.replace(/\p{Cc}+/gu, ' ');
    const head = split(before);
    this.characters = head.concat(this.characters.slice(this.cursor));
    this.cursor = head.length;
  }

  /** @param {string} text */
  replace(text) {
    this.characters = [];
    this.cursor = 0;
    this.insert(text);
  }

  /** @param {number} place */
  moveTo(place) {
    this.cursor = Math.max(0, Math.min(place, this.characters.length));
  }

  /** @param {number} place */
  deleteTo(place) {
    const from = Math.max(0, Math.min(place, this.cursor));
    this.characters.splice(from, Math.max(place, this.cursor) - from);
    this.cursor = from;
  }

  /**
   * Where the next word ends, or the one before starts.
   * @param {1 | -1} direction
   */
  word(direction) {
    let place = this.cursor;
    const ahead = () => this.characters[direction > 0 ? place : place - 1];
    while (ahead() === ' ') place += direction;
    while (ahead() && ahead() !== ' ') place += direction;
    return place;
  }
}
