# The service on a Citus coordinator and two workers, with its tables distributed by RSU.
#   docker compose -f deploy/citus/docker-compose.yml up
# All three nodes share one machine here. The same steps serve for one machine each.

x-node: &node
  image: citusdata/citus:13.2.0
  restart: unless-stopped
  # libpq, which the nodes use to reach each other, ignores a password file that others can read.
  entrypoint: [sh, -c, 'install -o postgres -m 600 /secrets/pgpass /run/pgpass && exec docker-entrypoint.sh "$$@"', --]
  command: postgres -c citus.enable_statistics_collection=off -c max_connections=300 -c log_error_verbosity=terse
  shm_size: 256mb
  stop_grace_period: 1m
  environment:
    POSTGRES_USER: rsu
    POSTGRES_PASSWORD_FILE: /secrets/password
    PGPASSFILE: /run/pgpass
  healthcheck:
    test: [CMD, pg_isready, --host=127.0.0.1, --username=rsu]
    interval: 2s
    retries: 60
  depends_on:
    password: { condition: service_completed_successfully }

services:
  password:
    image: citusdata/citus:13.2.0
    entrypoint: [sh, /make-password.sh, /secrets]
    network_mode: none
    healthcheck: { disable: true }
    volumes:
      - ../compose/make-password.sh:/make-password.sh:ro
      - secrets:/secrets

  coordinator:
    <<: *node
    volumes: ["coordinator:/var/lib/postgresql/data", "secrets:/secrets:ro"]

  worker1:
    <<: *node
    volumes: ["worker1:/var/lib/postgresql/data", "secrets:/secrets:ro"]

  worker2:
    <<: *node
    volumes: ["worker2:/var/lib/postgresql/data", "secrets:/secrets:ro"]

  rsu:
    build: ../..
    restart: unless-stopped
    stop_grace_period: 40s
    environment:
      ConnectionStrings__Postgres: Host=coordinator;Database=rsu;Username=rsu;Passfile=/secrets/pgpass
    ports: ["127.0.0.1:${RSU_PORT:-8080}:8080"]
    volumes: ["data:/data", "secrets:/secrets:ro"]
    depends_on:
      coordinator: { condition: service_healthy }

  # Runs once the service has made its tables.
  distribute:
    image: citusdata/citus:13.2.0
    entrypoint: [sh, -c, 'PGPASSWORD=$$(cat /secrets/password) exec psql "$$@"', --]
    command:
      - --host=coordinator
      - --username=rsu
      - --set=ON_ERROR_STOP=1
      - --command=SELECT citus_set_coordinator_host('coordinator', 5432)
      - --command=SELECT citus_add_node('worker1', 5432)
      - --command=SELECT citus_add_node('worker2', 5432)
      - --file=/citus/distribute.sql
    healthcheck: { disable: true }
    volumes: [".:/citus:ro", "secrets:/secrets:ro"]
    depends_on:
      rsu: { condition: service_healthy }
      worker1: { condition: service_healthy }
      worker2: { condition: service_healthy }

volumes:
  coordinator:
  data:
  secrets:
  worker1:
  worker2:
