# For the compose profile. Elsewhere, list every replica as a target, and put a viewer token in the credentials file.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: rsu
    authorization:
      credentials_file: /metrics-token/token
    static_configs:
      - targets: ["rsu:8080"]
