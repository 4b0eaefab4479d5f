// A small API to try things on. It keeps its data in memory: node examples/bookshop/api.mjs [PORT]
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const STAGES = ['placed', 'paid', 'packed', 'shipped', 'delivered'];
const DAY_MS = 86_400_000;
const daysFromNow = (days) => new Date(Date.now() + days * DAY_MS).toISOString();

const books = [
  ['Pride and Prejudice', 'Jane Austen', 'novel', 1813, 8.5, 12],
  ['Frankenstein', 'Mary Shelley', 'novel', 1818, 7.9, 4],
  ['Leaves of Grass', 'Walt Whitman', 'poetry', 1855, 11, 7],
  ['On the Origin of Species', 'Charles Darwin', 'science', 1859, 14.25, 3],
  ['Middlemarch', 'George Eliot', 'novel', 1871, 12.5, 0],
  ['The Time Machine', 'H. G. Wells', 'novel', 1895, 6.75, 21],
  ['Gitanjali', 'Rabindranath Tagore', 'poetry', 1910, 9, 9],
  ['Relativity', 'Albert Einstein', 'science', 1916, 10.4, 5],
].map(([title, author, genre, year, price, stock], at) => ({
  id: at + 1,
  title,
  author,
  genre,
  year,
  price,
  stock,
}));

const orders = Array.from({ length: 24 }, (_, at) => {
  const book = books[(at * 3) % books.length];
  const quantity = 1 + (at % 3);
  const stage = STAGES[Math.max(0, 4 - Math.floor(at / 4))];
  return {
    id: at + 1,
    bookId: book.id,
    quantity,
    total: book.price * quantity,
    stage,
    createdAt: daysFromNow(Math.floor(at / 2) - 12),
  };
});

const events = ['Poetry evening', 'Book club: Middlemarch', "Children's hour"].map((title, at) => ({
  id: at + 1,
  title,
  startsAt: daysFromNow(2 + at * 4),
  endsAt: daysFromNow(2 + at * 4 + 1 / 12),
}));

const refuse = (status, message) => [status, { message }];
const revenueOf = (some) => Math.round(some.reduce((sum, { total }) => sum + total, 0) * 100) / 100;
const bookWith = (id) => books.find((book) => book.id === Number(id));
const withBook = (act) => (request) => {
  const book = bookWith(request.id);
  return book ? act(book, request) : refuse(404, `There is no book ${request.id}.`);
};

function pageOf(all, query) {
  const offset = Number(query.get('offset') ?? 0);
  return [
    200,
    { items: all.slice(offset, offset + Number(query.get('limit') ?? 20)), total: all.length },
  ];
}

function listBooks({ query }) {
  const [words, genre] = [query.get('q')?.toLowerCase() ?? '', query.get('genre')];
  const found = books.filter((book) =>
    `${book.title} ${book.author}`.toLowerCase().includes(words),
  );
  return pageOf(
    found.filter((book) => !genre || book.genre === genre),
    query,
  );
}

function addBook({ body }) {
  if (!body.title || !body.author || !(body.price >= 0))
    return refuse(422, 'A book needs a title, an author and a price.');
  books.push({ stock: 0, ...body, id: Math.max(0, ...books.map(({ id }) => id)) + 1 });
  return [201, books.at(-1)];
}

function placeOrder({ body: { bookId, quantity = 1 } }) {
  const book = bookWith(bookId);
  if (!book) return refuse(422, `There is no book ${bookId}.`);
  if (book.stock < quantity)
    return refuse(409, `Only ${book.stock} of ${book.title} are in stock.`);
  book.stock -= quantity;
  orders.push({
    id: orders.length + 1,
    bookId,
    quantity,
    total: book.price * quantity,
    stage: 'placed',
    createdAt: daysFromNow(0),
  });
  return [201, orders.at(-1)];
}

function dailySales() {
  const days = [...new Set(orders.map(({ createdAt }) => createdAt.slice(0, 10)))];
  return [
    200,
    days.map((date) => ({
      date,
      revenue: revenueOf(orders.filter(({ createdAt }) => createdAt.startsWith(date))),
    })),
  ];
}

function stats() {
  const copiesInStock = books.reduce((sum, { stock }) => sum + stock, 0);
  return [
    200,
    { books: books.length, copiesInStock, orders: orders.length, revenue: revenueOf(orders) },
  ];
}

const activityOf = ({ bookId, quantity, createdAt }) => ({
  type: 'order',
  message: `${quantity} × ${bookWith(bookId)?.title ?? 'a withdrawn book'}`,
  occurredAt: createdAt,
});

const ROUTES = {
  'GET /books': listBooks,
  'POST /books': addBook,
  'GET /books/{id}': withBook((book) => [200, book]),
  'PATCH /books/{id}': withBook((book, { body }) => [
    200,
    Object.assign(book, body, { id: book.id }),
  ]),
  'DELETE /books/{id}': withBook((book) => {
    books.splice(books.indexOf(book), 1);
    return [204];
  }),
  'GET /orders': ({ query }) => pageOf(orders, query),
  'POST /orders': placeOrder,
  'GET /events': () => [200, events],
  'GET /reports/stats': stats,
  'GET /reports/sales': dailySales,
  'GET /reports/stages': () => [
    200,
    STAGES.map((stage, at) => ({
      stage,
      count: orders.filter((order) => STAGES.indexOf(order.stage) >= at).length,
    })),
  ],
  'GET /reports/activity': () => [200, orders.slice(-10).reverse().map(activityOf)],
};

async function answer(request) {
  const { pathname, searchParams: query } = new URL(request.url, 'http://localhost');
  const route = ROUTES[`${request.method} ${pathname.replace(/\/\d+$/, '/{id}')}`];
  if (!route) return refuse(404, 'There is no such route.');
  const body = /POST|PATCH/.test(request.method) ? await json(request).catch(() => null) : {};
  return body
    ? route({ query, body, id: pathname.split('/').at(-1) })
    : refuse(400, 'The body must be JSON.');
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});
server.listen(Number(process.argv[2] ?? 4010), '127.0.0.1', () => {
  console.log(`The bookshop is at http://127.0.0.1:${server.address().port}`);
});
