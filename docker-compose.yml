# Put POSTGRES_PASSWORD, REDIS_PASSWORD and HEADROOM_ADMIN_KEY in .env first: see docs/operations.md.
name: headroom

x-backends: &backends
  DATABASE_URL: postgresql://headroom:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/headroom
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
  HEADROOM_LOG_LEVEL: ${HEADROOM_LOG_LEVEL:-info}

x-headroom: &headroom
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  restart: unless-stopped
  # Headroom gives work in flight 30 seconds.
  stop_grace_period: 40s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  api:
    <<: *headroom
    command: [serve, --host, 0.0.0.0, --port, '4000', --no-workers]
    environment:
      <<: *backends
      HEADROOM_ADMIN_KEY: ${HEADROOM_ADMIN_KEY:?set it in .env}
      # These are passed on if they are set.
      HEADROOM_CORS_ORIGINS:
      HEADROOM_OIDC_ISSUER:
      HEADROOM_OIDC_AUDIENCE:
      HEADROOM_OIDC_JWKS_URL:
      HEADROOM_OIDC_ROLE_CLAIM:
      HEADROOM_OIDC_PARTIES_CLAIM:
      HEADROOM_OIDC_ROLES:
      HEADROOM_MAX_BODY_BYTES:
      HEADROOM_MAX_UPLOAD_BYTES:
      HEADROOM_MAX_TOKENS:
      HEADROOM_MAX_FIELDS:
      HEADROOM_MAX_DEPTH:
      HEADROOM_MAX_ALIASES:
      HEADROOM_MAX_COST:
      HEADROOM_MAX_NODES:
      HEADROOM_MAX_REQUESTS_PER_SECOND:
      HEADROOM_MAX_OPERATIONS_PER_KEY:
      HEADROOM_MAX_SOCKETS_PER_KEY:
      HEADROOM_MAX_SOCKETS:
    # Its health check is the image's.
    ports:
      - 127.0.0.1:4000:4000

  workers:
    <<: *headroom
    command: [worker]
    environment:
      <<: *backends
      # The name by which the health check knows these workers' connections.
      PGAPPNAME: headroom-worker
    healthcheck:
      test: [CMD, node, dist/src/cli/worker-probe.js]
      interval: 10s
      timeout: 5s
      start_period: 60s

  postgres:
    image: postgres:18
    command: postgres -c shared_buffers=1GB -c work_mem=64MB -c maintenance_work_mem=256MB -c max_wal_size=4GB -c max_connections=200 -c random_page_cost=1.1
    environment:
      POSTGRES_USER: headroom
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    shm_size: 1gb
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=headroom]
      interval: 5s
      retries: 24
    restart: unless-stopped
    stop_grace_period: 60s

  redis:
    image: redis:7
    command:
      [
        redis-server,
        --appendonly,
        'yes',
        --maxmemory-policy,
        noeviction,
        --requirepass,
        '${REDIS_PASSWORD:?set it in .env}',
      ]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 24
    restart: unless-stopped

volumes:
  postgres:
  redis:
