/** What an item needs to be in a chain. */
export interface Linked<Item> {
  previous: Item | undefined;
  next: Item | undefined;
}

/** A list in order of arrival, which any item can leave in constant time. */
export class Chain<Item extends Linked<Item>> {
  first: Item | undefined;
  last: Item | undefined;

  add(item: Item): void {
    item.previous = this.last;
    if (this.last) this.last.next = item;
    else this.first = item;
    this.last = item;
  }

  /** Returns false if it had already left. */
  remove(item: Item): boolean {
    const { previous, next } = item;
    if (!previous && this.first !== item) return false;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.last = previous;
    item.previous = item.next = undefined;
    return true;
  }
}
