# An outside PostgreSQL, for use with DATABASE_URL. Plumbline needs none by default.
services:
  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: plumbline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password for PostgreSQL}
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres:/var/lib/postgresql

volumes:
  postgres:
