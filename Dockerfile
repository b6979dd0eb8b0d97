# Any image with Node.js 20.19 or later, npm and a shell will do.
ARG BASE=node:24-slim

FROM ${BASE} AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY tsconfig*.json ./
COPY scripts scripts
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM ${BASE}
WORKDIR /app
# Root owns every file, and the service writes none but its spool: it runs on a read-only root file system.
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
# "::" is every address, IPv6 and IPv4.
ENV NODE_ENV=production HOST=:: PORT=3000
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/health').then((reply) => process.exit(reply.ok ? 0 : 1))"]
# No shell and no npm in between, so SIGTERM reaches the service.
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["serve"]
