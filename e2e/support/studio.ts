// An API with one operation for each app of a generated server.
import { gives, INTEGER, list, object, openapi, param, STRING, takes } from './generated.ts';

export const HUGE = '9007199254740993';
export const MARKUP = '<img src=x onerror=alert(1)>';

const TIME = { type: 'string', format: 'date-time' };
const INT64 = { type: 'integer', format: 'int64' };
const choice = (...values) => ({ type: 'string', enum: values });
const STATUS = choice('active', 'pending', 'overdue');
const CLIENT = object({ id: INT64, name: STRING, status: STATUS, city: STRING, balance: INTEGER });
const NEW_CLIENT = object(
  {
    name: { ...STRING, description: 'As it appears on invoices.' },
    email: { ...STRING, format: 'email' },
    code: { ...STRING, pattern: '^[A-Z]{3}$', description: 'Three capital letters.' },
    referrer_id: INT64,
    status: STATUS,
    newsletter: { type: 'boolean' },
    address: object({ street: STRING, city: STRING }, ['city']),
    tags: list(STRING),
  },
  ['name'],
);
const read = (operationId, summary, schema, parameters?) => ({
  get: { operationId, summary, parameters, ...gives(schema) },
});
const rows = (fields) => list(object(fields));

export const STUDIO = openapi({
  '/clients': {
    ...read('list_clients', 'List clients', object({ data: list(CLIENT), next_cursor: STRING }), [
      param('query', 'cursor'),
      param('query', 'q'),
      param('query', 'sort', choice('balance')),
      param('query', 'order', choice('asc', 'desc')),
    ]),
    post: {
      operationId: 'create_client',
      summary: 'Add a client',
      ...takes(NEW_CLIENT),
      ...gives(CLIENT),
    },
  },
  '/clients/{id}': read('get_client', 'Get a client', CLIENT, [
    param('path', 'id', INT64, { required: true }),
  ]),
  '/stats': read(
    'get_stats',
    'This month',
    object({ revenue: INTEGER, new_clients: INTEGER, hours_booked: INTEGER }),
  ),
  '/activity': read(
    'list_activity',
    'Recent activity',
    rows({ id: INTEGER, summary: STRING, occurred_at: TIME }),
  ),
  '/deals': read(
    'list_deals',
    'Open deals',
    rows({ id: INTEGER, name: STRING, stage: choice('lead', 'qualified', 'proposal', 'won') }),
  ),
  '/bookings': read(
    'list_bookings',
    'Bookings',
    rows({ id: INTEGER, title: STRING, starts_at: TIME, ends_at: TIME }),
  ),
  '/sales': read(
    'list_sales',
    'Daily sales',
    rows({ day: STRING, revenue: INTEGER, orders: INTEGER }),
  ),
});

const NAMES = [
  'Harbour Books',
  'Alder & Finch',
  'Northlight Films',
  'Kiln Ceramics',
  'Juniper Press',
  MARKUP,
  'Oxbow Coffee',
  'Tern Outdoor',
];
const CITIES = ['Lisbon', 'Leeds', 'Tromsø', 'Kyoto'];
const CLIENTS = NAMES.map((name, at) => ({
  id: at === 0 ? JSON.rawJSON(HUGE) : 1040 + at,
  name,
  status: STATUS.enum[at % 5] ?? 'active',
  city: CITIES[at % 4],
  balance: ((at + 3) * 7919) % 20_000,
  since: `2025-0${at + 1}-14`,
}));
const at = (day, time) => `2024-03-${String(day).padStart(2, '0')}T${time}:00Z`;

function clients(query) {
  const found = CLIENTS.filter(({ name }) => name.includes(query.get('q') ?? ''));
  const sign = query.get('order') === 'desc' ? -1 : 1;
  if (query.has('sort')) found.sort((a, b) => sign * (a.balance - b.balance));
  const from = Number(query.get('cursor'));
  return { data: found.slice(from, from + 6), next_cursor: found[from + 6] && String(from + 6) };
}

const BODIES = {
  [`/clients/${HUGE}`]: {
    ...CLIENTS[0],
    website: 'https://harbour.example',
    notes: `Prefers morning shoots, and pays by transfer within the week. ${MARKUP}`,
    contact: { name: 'Front desk', email: 'desk@harbour.example' },
    invoices: [{ number: 'A-17', total: 1200 }],
    // More than one result holds, so the card must join the pieces.
    contract: { title: 'Studio hire', terms: 'Leave it as you found it. '.repeat(1500) },
  },
  '/stats': {
    revenue: 48_210.5,
    new_clients: 12,
    hours_booked: 316,
    bytes_stored: JSON.rawJSON(HUGE),
    bookings_by_room: { daylight: 41, blackbox: 27, podcast: 9 },
    top_clients: CLIENTS.slice(1, 4).map(({ name, balance }) => ({ name, balance })),
  },
  '/activity': [
    { id: 1, summary: 'Quote sent', client: NAMES[3], occurred_at: at(11, '16:05') },
    {
      id: 2,
      summary: 'Invoice A-17 paid',
      client: NAMES[0],
      status: 'paid',
      occurred_at: at(12, '14:20'),
    },
    {
      id: 3,
      summary: 'Card declined',
      client: NAMES[2],
      status: 'failed',
      occurred_at: at(12, '09:41'),
    },
    { id: 4, summary: 'Booking moved to Friday', client: NAMES[1], occurred_at: at(11, '10:12') },
  ],
  '/deals': [0, 0, 1, 0, 2, 1, 0, 3].map((stage, id) => ({
    id,
    name: NAMES[id],
    stage: ['lead', 'qualified', 'proposal', 'won'][stage],
    amount: 900 * (id + 2),
  })),
  '/bookings': [
    ['Catalogue shoot', at(5, '09:00'), at(6, '17:00')],
    ['Podcast', at(14, '10:00'), at(14, '11:00')],
    ['Portraits', at(21, '09:30'), at(21, '12:00')],
    ['Lighting class', at(21, '13:00'), at(21, '15:00')],
    ['Film test', at(21, '18:00'), at(22, '00:00')],
  ].map(([title, starts_at, ends_at], id) => ({ id, title, room: 'Daylight', starts_at, ends_at })),
  '/sales': Array.from({ length: 21 }, (_, day) => ({
    day: at(day + 1, '00:00').slice(0, 10),
    revenue: 900 + day * 60 + ((day * 7919) % 5) * 130,
    orders: 4 + (day % 6),
  })),
};

export function studioReply({ method, path, query, body }) {
  if (method === 'POST') return { status: 201, body: `{"id":77,${body.slice(1)}` };
  return { body: path === '/clients' ? clients(query) : BODIES[path] };
}
