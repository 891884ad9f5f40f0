FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /source/excaledge-*.tgz ./
RUN npm install --prefix . --no-audit --no-fund ./excaledge-*.tgz && rm excaledge-*.tgz
RUN mkdir data && chown node data
USER node
VOLUME /app/data
EXPOSE 8787
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8787/health').then((answer) => process.exit(answer.ok ? 0 : 1))"]
CMD ["node_modules/.bin/excaledge", "serve", "--host", "0.0.0.0", "--port", "8787", "--data", "data"]
