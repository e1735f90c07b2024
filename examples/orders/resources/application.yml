server:
  # The service believes the X-User header, so only a gateway on this machine may reach it.
  host: 127.0.0.1
  port: ${PORT:3000}

database:
  # The embedded database keeps its files here. DATABASE_URL chooses PostgreSQL instead.
  directory: data
  pool-size: 10

catalog:
  # When to list the products that are sold out. "-" turns it off.
  report-cron: 0 6 * * *

health:
  # Behind a load balancer, set this above the time that it needs to notice /health/ready failing.
  shutdown-delay: 0s

payment:
  provider: card
  card-latency: 5ms
  credit-limit-cents: 50000
