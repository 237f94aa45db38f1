groups:
  - name: ipckit
    rules:
      - alert: IpcLimitNearlyReached
        expr: ipckit_limit_used / ipckit_limit >= 0.75
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.limit }} is {{ $value | humanizePercentage }} used on {{ $labels.instance }}'
          description: Run 'ipcs --orphans' for leaks, and 'ipclimits' for the sysctl to raise.
      - alert: IpcLimitExhausted
        expr: ipckit_limit_used / ipckit_limit >= 0.95
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.limit }} is {{ $value | humanizePercentage }} used on {{ $labels.instance }}'
          description: Programs are about to fail with 'No space left on device'. Run 'ipcs --orphans'.
      # Growth in two periods running: one crash is not a leak that goes on.
      - alert: IpcOrphansGrowing
        expr: |
          ipckit_objects{state="orphan"} > ipckit_objects{state="orphan"} offset 1h
            and ipckit_objects{state="orphan"} offset 1h > ipckit_objects{state="orphan"} offset 2h
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: '{{ $value }} orphans of type {{ $labels.type }} on {{ $labels.instance }}, and growing'
          description: Something keeps crashing or leaking. 'ipcs --orphans' shows whose they are.
