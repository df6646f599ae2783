// Many programs ask their terminal nothing, so the code that matches replies loads at first use.
import type { Session } from '../addon/addon';
import type { Conversation } from './reply-matcher';

export function newConversation(sessions: () => readonly Session[]): Conversation {
  return new (require('./reply-matcher') as typeof import('./reply-matcher')).Conversation(
    sessions,
  );
}
