openapi: 3.1.0
info:
  title: Bookshop
  version: 1.0.0
  description: The books, orders and events of a small shop. It runs on your machine, and needs no key.
servers:
  - url: http://127.0.0.1:4010
tags:
  - { name: books, description: What the shop sells. }
  - { name: orders, description: What has been bought. }
  - { name: events, description: Readings and clubs. }
  - { name: reports, description: How the shop is doing. }
paths:
  /books:
    get:
      operationId: listBooks
      summary: List books
      tags: [books]
      parameters:
        - {
            name: q,
            in: query,
            description: Part of a title or an author's name.,
            schema: { type: string },
          }
        - { name: genre, in: query, schema: { $ref: '#/components/schemas/Genre' } }
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: A page of books.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/BookPage' }
    post:
      operationId: addBook
      summary: Add a book
      tags: [books]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Book' }
      responses:
        '201':
          description: The new book.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
  /books/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: integer } }
    get:
      operationId: getBook
      summary: Get a book
      tags: [books]
      responses:
        '200':
          description: The book.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
    patch:
      operationId: updateBook
      summary: Change a book's price or stock
      tags: [books]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/BookChange' }
      responses:
        '200':
          description: The changed book.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Book' }
    delete:
      operationId: deleteBook
      summary: Withdraw a book
      tags: [books]
      responses:
        '204': { description: It is gone. }
  /orders:
    get:
      operationId: listOrders
      summary: List orders
      tags: [orders]
      parameters:
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: A page of orders.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/OrderPage' }
    post:
      operationId: placeOrder
      summary: Order a book that is in stock
      tags: [orders]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Order' }
      responses:
        '201':
          description: The new order.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Order' }
  /events:
    get:
      operationId: listEvents
      summary: List coming events
      tags: [events]
      responses:
        '200':
          description: The events.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Event' } }
  /reports/stats:
    get:
      operationId: getStats
      summary: Get the shop's totals
      tags: [reports]
      responses:
        '200':
          description: The totals.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Stats' }
  /reports/sales:
    get:
      operationId: getDailySales
      summary: Get revenue by day
      tags: [reports]
      responses:
        '200':
          description: A row for each day.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/DailySales' } }
  /reports/stages:
    get:
      operationId: getOrderStages
      summary: Count the orders that have reached each stage
      tags: [reports]
      responses:
        '200':
          description: A row for each stage.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/StageCount' } }
  /reports/activity:
    get:
      operationId: listActivity
      summary: List what happened lately
      tags: [reports]
      responses:
        '200':
          description: The newest first.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Activity' } }
components:
  parameters:
    offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    limit:
      { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 100, default: 20 } }
  schemas:
    Genre: { type: string, enum: [novel, poetry, science] }
    Stage: { type: string, enum: [placed, paid, packed, shipped, delivered] }
    Book:
      type: object
      required: [id, title, author, price]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string }
        author: { type: string }
        genre: { $ref: '#/components/schemas/Genre' }
        year: { type: integer }
        price: { type: number, minimum: 0 }
        stock: { type: integer, minimum: 0 }
    BookChange:
      type: object
      properties:
        price: { type: number, minimum: 0 }
        stock: { type: integer, minimum: 0 }
    BookPage:
      type: object
      properties:
        items: { type: array, items: { $ref: '#/components/schemas/Book' } }
        total: { type: integer }
    Order:
      type: object
      required: [id, bookId]
      properties:
        id: { type: integer, readOnly: true }
        bookId: { type: integer }
        quantity: { type: integer, minimum: 1, default: 1 }
        total: { type: number, readOnly: true }
        stage: { $ref: '#/components/schemas/Stage', readOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
    OrderPage:
      type: object
      properties:
        items: { type: array, items: { $ref: '#/components/schemas/Order' } }
        total: { type: integer }
    Event:
      type: object
      properties:
        id: { type: integer }
        title: { type: string }
        startsAt: { type: string, format: date-time }
        endsAt: { type: string, format: date-time }
    Stats:
      type: object
      properties:
        books: { type: integer }
        copiesInStock: { type: integer }
        orders: { type: integer }
        revenue: { type: number }
    DailySales:
      type: object
      properties:
        date: { type: string, format: date }
        revenue: { type: number }
    StageCount:
      type: object
      properties:
        stage: { $ref: '#/components/schemas/Stage' }
        count: { type: integer }
    Activity:
      type: object
      properties:
        type: { type: string }
        message: { type: string }
        occurredAt: { type: string, format: date-time }
