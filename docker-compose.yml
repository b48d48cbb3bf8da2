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
  cap_drop: [ALL]
  restart: unless-stopped
  # Headroom gives work in flight 30 seconds.
  stop_grace_period: 40s
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  api:
    <<: *headroom
    command: [serve, --host, 0.0.0.0, --no-workers]
    environment:
      <<: *backends
      HEADROOM_ADMIN_KEY: ${HEADROOM_ADMIN_KEY:?set it in .env}
    ports:
      - 127.0.0.1:4000:4000

  workers:
    <<: *headroom
    command: [worker]
    environment: *backends
    # The image's check is the API's. A worker serves nothing, and exits when it cannot start.
    healthcheck: { disable: true }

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
