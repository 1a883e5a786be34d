groups:
  - name: plumbline
    rules:
      - alert: PlumblinePublicationOverdue
        expr: max(plumbline_overdue_publications) > 0
        for: 15m
        annotations:
          summary: A level is overdue. `plumbline indexes` says what each index waits for.
      - alert: PlumblineProjectionsBehind
        expr: max(plumbline_projection_lag_events) > 0
        for: 10m
        annotations:
          summary: The projections are not catching up. /health/ready names the event that stops them.
      - alert: PlumblineLogUnsealed
        expr: max(plumbline_unsealed_events) > 0
        for: 10m
        annotations:
          summary: New events are not being sealed. Run `plumbline verify`.
      - alert: PlumblineStoreUnreachable
        # Only NaN differs from itself.
        expr: plumbline_log_position != plumbline_log_position
        for: 1m
        annotations:
          summary: A process cannot reach PostgreSQL or EventStoreDB.
      - alert: PlumblineNoWorker
        expr: max(plumbline_workers) == 0
        for: 2m
        annotations:
          summary: No worker is running, so nothing is published on schedule or delivered.
      - alert: PlumblineJobsFailing
        expr: sum(increase(plumbline_job_failures_total[15m])) > 3
        annotations:
          summary: Jobs are failing. The workers' logs have the causes.
      - alert: PlumblineDeliveryFailing
        expr: max(plumbline_failing_destinations) > 0
        for: 15m
        annotations:
          summary: Files are not reaching a destination. `plumbline deliver` says why.
      - alert: PlumblineNotificationsFailing
        # This holds for NaN too, which a fault in notifications.json gives.
        expr: plumbline_failing_recipients != 0
        for: 15m
        annotations:
          summary: Notifications are not reaching someone. `plumbline notify` says why.
