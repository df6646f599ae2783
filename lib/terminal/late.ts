// Many programs ask their terminal nothing, so the code that matches replies loads at first use.
import type { Session } from '../core/addon';
import type { Conversation } from './conversation';

export function newConversation(sessions: () => readonly Session[]): Conversation {
  return new (require('./conversation') as typeof import('./conversation')).Conversation(sessions);
}
