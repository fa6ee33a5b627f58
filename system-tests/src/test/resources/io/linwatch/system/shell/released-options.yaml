# Every option and key that has been released. Add to this file, and change nothing that is in it.
port: 0
bind: 127.0.0.1
token: secret
token-file: unused
reports: found
summary: summary.json
overload: wait
buffer: 1024
overhead: unlimited
exclude: [com.shop.generated.*]
cpu: 50%
memory: 16m
threads: 1
max-objects: 100
max-keys: 100
show-values: true
shake: false
fail-on-violation: false
spec-path: .
log: info
log-file: off
watch:
  - io.linwatch.system.shell.Host$Orders:queue:distinct=false
  - class: com.shop.Absent
    field: stock
    spec: counter
    parameters: {initial: 1, bits: 32}
    keys: identity
    values: equals
    read-only-views: true
    methods:
      describe: ignore
      reset/0: forget
      sell(String, int):
        operation: get-and-add
        key: 0
        arguments: [1]
        empty: -1
        exceptions: {A: empty, B: refused, C: no-effect, D: unknown}
