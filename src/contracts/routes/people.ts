import * as z from 'zod';
import { Invitation, PasswordLink, Person, PersonChange } from '../people.ts';
import type { RouteTable } from './route.ts';

export const peopleRoutes = {
  listPeople: {
    method: 'get',
    path: '/v1/people',
    needs: 'agents:manage',
    summary: 'Everyone, with their addresses and how they sign in',
    data: z.array(Person),
  },
  invitePerson: {
    method: 'post',
    path: '/v1/people',
    needs: 'agents:manage',
    summary: 'Add a person, and get the link with which they choose a password',
    body: Invitation,
    data: PasswordLink,
    givesSecret: true,
    status: 201,
  },
  updatePerson: {
    method: 'patch',
    path: '/v1/people/:userId',
    needs: 'agents:manage',
    summary: "Change a person's name, address, role or right to the shell",
    body: PersonChange,
    data: Person,
  },
  removePerson: {
    method: 'delete',
    path: '/v1/people/:userId',
    needs: 'agents:manage',
    summary: 'Remove a person. Their keys, sign-ins and sockets end at once',
  },
  createPasswordLink: {
    method: 'post',
    path: '/v1/people/:userId/password-link',
    needs: 'agents:manage',
    summary: 'Get a link with which a person chooses a new password. Earlier links end',
    data: PasswordLink,
    givesSecret: true,
  },
  signPersonOut: {
    method: 'delete',
    path: '/v1/people/:userId/sign-ins',
    needs: 'agents:manage',
    summary: "End all of a person's sign-ins. Their keys stay",
  },
} as const satisfies RouteTable;
