# A small fire service, and the medics who work with it.
# Edits to users, groups, aliases and peers apply while the server runs.
domain: example.org

sip:
  listen: [udp:127.0.0.1:5060, tcp:127.0.0.1:5060]
media: {address: 127.0.0.1, ports: 30000-39999}
admin: {listen: 127.0.0.1:8080}

users:
  - id: sip:ann@example.org
    password: ann-secret
    allow: [takeover-functional-alias-other-user]
    attributes: {organisation: fire}
  - id: sip:ben@example.org
    password: ben-secret
    attributes: {organisation: fire}
  - id: sip:cat@example.org
    password: cat-secret
    attributes: {organisation: fire}
  - id: sip:dan@example.org
    password: dan-secret
    attributes: {organisation: medics}
  - id: sip:eve@example.org
    password: eve-secret
    allow: [takeover-functional-alias-other-user]
    attributes: {organisation: medics}

groups:
  - id: sip:fire@example.org
    members: [{id: sip:ann@example.org, priority: 9}, sip:ben@example.org, sip:cat@example.org]
    attributes: {organisation: fire}
  - id: sip:medics@example.org
    members: [sip:dan@example.org, sip:eve@example.org]
    attributes: {organisation: medics}
  - id: sip:scene@example.org
    type: chat
    members: [sip:ann@example.org, sip:ben@example.org, sip:cat@example.org, sip:dan@example.org, sip:eve@example.org]

# A functional alias names a role. A call to it rings whoever holds the role now.
aliases:
  - id: sip:chief@example.org
    users: [sip:ann@example.org, sip:ben@example.org]
    attributes: {organisation: fire}
  - id: sip:duty-medic@example.org
    users: [sip:dan@example.org, sip:eve@example.org]
    max-holders: 1
    take-over: true
    attributes: {organisation: medics}
