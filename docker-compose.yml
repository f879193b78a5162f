# The study on a server. Its three settings go in .env: see docs/deployment.md.
x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

services:
  db:
    <<: *service
    image: postgres:15
    environment:
      POSTGRES_USER: qolsite
      POSTGRES_DB: qolsite
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    # PostgreSQL would otherwise log the values of a statement that fails, which may be names or answers.
    command: ["postgres", "-c", "log_min_error_statement=panic", "-c", "log_error_verbosity=terse"]
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [inner]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "qolsite"]
      interval: 5s
      start_period: 1m

  # It believes the proxy's headers, so it must publish no port. Its health check is in the Dockerfile.
  app:
    <<: *service
    build: .
    init: true
    cap_drop: [ALL]
    environment:
      DATABASE_URL: postgres://qolsite@db:5432/qolsite
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      QOLSITE_SECRET_KEY: ${QOLSITE_SECRET_KEY:?Set QOLSITE_SECRET_KEY in .env}
      QOLSITE_PROXY_URL: https://${QOLSITE_DOMAIN:?Set QOLSITE_DOMAIN in .env}
    volumes: ["data:/data"]
    networks: [inner]
    depends_on:
      db:
        condition: service_healthy

  caddy:
    <<: *service
    image: caddy:2
    environment:
      QOLSITE_DOMAIN: ${QOLSITE_DOMAIN:?Set QOLSITE_DOMAIN in .env}
    ports: ["80:80", "443:443"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    networks: [inner, outer]
    depends_on:
      app:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:2020/"]
      interval: 10s

networks:
  inner:
    internal: true
  outer:

volumes:
  database:
  data:
  certificates:
