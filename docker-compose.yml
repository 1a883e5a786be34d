# The whole platform on one machine, with its log in EventStoreDB. See docs/operating/deploying.md.
x-plumbline: &plumbline
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment:
    DATABASE_URL: postgresql://plumbline@postgres/plumbline
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    EVENTSTOREDB_URL: esdb://eventstore:2113?tls=false
  volumes:
    - secrets:/secrets
  networks: [default, stores]
  depends_on:
    postgres:
      condition: service_healthy
    eventstore:
      condition: service_healthy
  init: true
  restart: unless-stopped
  stop_grace_period: 30s

services:
  api:
    <<: *plumbline
    command: [serve, --no-worker, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8420:8420

  worker:
    <<: *plumbline
    command: [worker, --host, 0.0.0.0]
    deploy:
      replicas: 2

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: plumbline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    command: [postgres, -c, max_connections=200]
    volumes:
      - postgres:/var/lib/postgresql
    networks: [stores]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=plumbline]
      interval: 5s
    restart: unless-stopped

  # Without certificates it has no users either, so it is on an internal network and publishes no port.
  eventstore:
    image: eventstore/eventstore:24.10
    environment:
      EVENTSTORE_INSECURE: 'true'
      EVENTSTORE_RUN_PROJECTIONS: None
    volumes:
      - eventstore:/var/lib/eventstore
    networks: [stores]
    healthcheck:
      test: [CMD, curl, --fail, 'http://127.0.0.1:2113/health/live']
      interval: 5s
      start_period: 60s
    restart: unless-stopped

networks:
  stores:
    internal: true

volumes:
  eventstore:
  postgres:
  secrets:
