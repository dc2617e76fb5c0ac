# Two replicas behind nginx, at http://127.0.0.1:8080:
#   docker compose -f deploy/compose.yaml up --build --detach
name: mortalis

x-service: &service
  restart: unless-stopped
  read_only: true
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 190s
  logging:
    driver: local

x-replica: &replica
  <<: *service
  build: ..
  environment:
    # Passed on from the shell, or from deploy/.env.
    - MORTALIS_API_KEYS
    - MORTALIS_CORS_ORIGINS
  # The server starts a worker for each of these cores.
  cpus: 2
  mem_limit: 6g
  cap_drop: [ALL]
  tmpfs: ["/tmp:size=16m"]

services:
  replica-1: *replica
  replica-2: *replica

  nginx:
    <<: *service
    image: nginx:stable
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - ./nginx/nginx.conf:/etc/nginx/nginx.conf:ro
      - ./nginx/replicas.compose.conf:/etc/nginx/replicas.conf:ro
    mem_limit: 2g
    cap_drop: [ALL]
    cap_add: [CHOWN, KILL, SETGID, SETUID]
    tmpfs: [/run]
    # nginx looks the replicas up as it starts, so it restarts when one is replaced.
    depends_on:
      replica-1: {condition: service_healthy, restart: true}
      replica-2: {condition: service_healthy, restart: true}
