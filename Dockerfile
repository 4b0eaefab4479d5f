# A team server. Untried with Docker itself. See docs/team.md.
FROM node:24-bookworm-slim AS build
ENV ELECTRON_SKIP_BINARY_DOWNLOAD=1
WORKDIR /source
COPY . .
RUN npm run build && npm pack --pack-destination /tmp

FROM node:24-bookworm-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends ca-certificates git tini \
  && rm -rf /var/lib/apt/lists/*
# The optional dependency is a second Node.
RUN --mount=from=build,source=/tmp,target=/packed \
  npm install --prefix /opt/goosefactory --omit=optional /packed/goosefactory-*.tgz \
  && ln -s /opt/goosefactory/node_modules/.bin/goosefactory /usr/local/bin/
USER node
WORKDIR /home/node
EXPOSE 3284
ENTRYPOINT ["tini", "--", "goosefactory"]
CMD ["serve", "--host", "0.0.0.0"]
