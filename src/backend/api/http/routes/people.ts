import type { peopleRoutes } from '../../../../contracts/routes/people.ts';
import * as people from '../../../identity/people.ts';
import type { Store } from '../../../store/store.ts';
import type { Handlers } from '../handlers.ts';

export function peopleHandlers(store: Store): Handlers<typeof peopleRoutes> {
  return {
    listPeople: ({ actor }) => people.listPeople(store, actor),
    invitePerson: ({ actor, body, caller }) =>
      people.invitePerson(store, actor, body, caller().origin),
    updatePerson: ({ actor, params, body }) =>
      people.updatePerson(store, actor, params.userId, body),
    removePerson: ({ actor, params }) => people.removePerson(store, actor, params.userId),
    createPasswordLink: ({ actor, params, caller }) =>
      people.createPasswordLink(store, actor, params.userId, caller().origin),
    signPersonOut: ({ actor, params }) => people.signPersonOut(store, actor, params.userId),
  };
}
