domain: example.org
psi:
  participating: sip:pf@example.org   # originating and terminating
  controlling: sip:cf@example.org
sip:
  listen: [udp:127.0.0.1:5062, "TLS:[::1]:5061"]
  trusted: [127.0.0.1, 10.0.0.0/8]
media: {address: 127.0.0.2, ports: 31000-31999, emergency-ports: 40}
admin: {listen: 127.0.0.1:8081}
policy: {deadline: 0.25s}
service:
  group-time-limit: 10m
  private-call: {hang-time: 1m30s}
  t1-end-of-rtp-media: 2s
  max-simultaneous-authorizations: 3
  normal-resource-priority: mcpttq.2

users:
  - id: sip:ann@example.org
    display-name: Ann Müller
    identities: [sip:ann@ims.example.org, tel:+41-44-5550100]
    password: 0123
    max-affiliations: 8
    implicit-affiliations: [sip:fire@example.org]
    allow: [takeover-functional-alias-other-user]
    deny: [private-call-to-any-user]
    private-call-list: [sip:cat@south.example.org]
    emergency-targets: {emergency-group-call: sip:fire@example.org, emergency-alert: none}
    functional-alias-list:
      - id: sip:chief@example.org
        list-of-allowed-fas-to-call: [sip:doctor@south.example.org]
    compatibility: mcop
    attributes: {organisation: fire, station: Zürich}
  - id: sip:ben@example.org
  - id: sip:cat@south.example.org

groups:
  - id: sip:incident@example.org
    constituents: [sip:fire@example.org, sip:medics@south.example.org]
    deny: [join-handling]
  - id: sip:fire@example.org
    members: [sip:ann@example.org, {id: sip:ben@example.org, priority: 9, required: true, allow: conference-state}]
    non-members:
      - {id: sip:cat@south.example.org, allow: [getting-affiliation-list]}
    deny: [conference-state]
    hang-timer: 20s
    forbidden-deaffiliation-fas: [sip:chief@example.org]

aliases:
  - id: sip:chief@example.org
    users: [sip:ann@example.org, sip:ben@example.org]
    max-holders: 1
    take-over: true

peers:
  - address: udp:127.0.0.1:5070
    participating: sip:participating@south.example.org
    controlling: sip:controlling@south.example.org
    serves: ["sip:*@south.example.org", tel:+15550101]
