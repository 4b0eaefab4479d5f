# A team on one machine. Untried with Docker itself. See docs/team.md.
name: goosefactory

x-node: &node
  build: .
  restart: unless-stopped
  # Longer than the drain.
  stop_grace_period: 35s
  env_file: .env
  environment:
    DATABASE_URL: postgres://goosefactory:${POSTGRES_PASSWORD:?Set it in .env}@database/goosefactory
    GOOSEFACTORY_SECRET_KEY: ${GOOSEFACTORY_SECRET_KEY:?Set it in .env}
  volumes:
    # Any node may run a chat's next turn, so all need its folder.
    - home:/home/node
  depends_on:
    database:
      condition: service_healthy

services:
  server:
    <<: *node
    ports:
      - '3284:3284'
  worker:
    <<: *node
    command: [worker]
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: goosefactory
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, goosefactory]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  home:
  database:
