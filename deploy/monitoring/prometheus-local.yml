# Scrapes "phaselock up", or "phaselock job --dashboard-port 8080", on this machine.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: phaselock
    # If the dashboard has a token:
    # authorization: {credentials_file: dashboard-token.txt}
    static_configs:
      - targets: ["127.0.0.1:8080"]
        labels: {job_name: lab}
