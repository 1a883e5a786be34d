# From the project's root: docker build -f deploy/Dockerfile -t plumbline .
FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit && rm -r dist/apps/bench

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/apps/cli/bin apps/cli/bin
RUN ln -s /app/apps/cli/bin/plumbline.js /usr/local/bin/plumbline && install -d -o 1000 -g 1000 -m 700 /data /secrets
ENV NODE_ENV=production PLUMBLINE_DATA=/data PLUMBLINE_SECRETS=/secrets PLUMBLINE_PORT=8420
USER 1000:1000
EXPOSE 8420
HEALTHCHECK --interval=10s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:8420/health/ready').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["plumbline"]
CMD ["serve", "--host", "0.0.0.0"]
