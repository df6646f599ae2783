import { type Key, TermKey } from 'termkey';
import { Keymap } from 'termkey/keymap';
import { createInput } from 'termkey/readline';

// Each statement from here on is one case.
class WithAnySet extends TermKey {
  held = new Set();
}
createInput(new WithAnySet());
export class WithNames extends TermKey {
  held = new Set<string>();
}
export class WithGetter extends TermKey {
  override get held(): ReadonlySet<string> {
    return super.held;
  }
}
export class WithOverrides extends TermKey {
  constructor() {
    super({ paste: true });
  }
  override async waitkey(): Promise<Key | null> {
    return super.waitkey();
  }
  override destroy(): void {}
  override get fd(): number {
    return 0;
  }
}
export class WithOwnFields extends TermKey {
  keys: Key[] = [];
  mode = 'normal';
  state = 0;
  private handlers = new Map();
  count = () => this.handlers.size;
}
export class Modal extends Keymap {
  mode = 'normal';
  name = '';
  override feed(event: Key): void {
    super.feed(event);
  }
}
export class ModalByGetter extends Keymap {
  get mode(): 'normal' | 'insert' {
    return 'normal';
  }
}
