#!/usr/bin/env bash
# Sourced by checks that run servers. Gives them a folder, $work, and ends their servers when they exit.

work=$(mktemp -d)
trap 'jobs -p | xargs -r kill -9 2>/dev/null || true; rm -rf "$work"' EXIT

# Prints the first of four ports that no socket has; SIPp takes that many for media. A port may be bound long after it
# is chosen, so a folder marks each choice, and none is made twice.
free_port() {
  local port
  mkdir -p "$work/ports"
  until port=$((10000 + RANDOM % 2500 * 4)) &&
    ! grep -qsE "$(printf ':(%04X|%04X|%04X|%04X) ' $((port)) $((port + 1)) $((port + 2)) $((port + 3)))" /proc/net/{tcp,udp}{,6} &&
    mkdir "$work/ports/$port" 2>/dev/null; do :; done
  echo "$port"
}

# use_free_ports HOME: moves a copy of the example site off its fixed ports, and sets $sip_port and $admin_port.
use_free_ports() {
  sip_port=$(free_port)
  admin_port=$(free_port)
  sed -i "s/:5060/:$sip_port/g; s/:8080/:$admin_port/" "$1/site.yaml"
}

# await_line LOG TEXT: waits up to a minute for the text, and shows the log if it does not come.
await_line() {
  local deadline=$((SECONDS + 60))
  until grep -qsF -- "$2" "$1"; do
    if ((SECONDS > deadline)); then
      cat "$1" >&2
      echo "Never saw: $2" >&2
      return 1
    fi
    sleep 0.1
  done
}

# unpack_archive FOLDER. A build with -Dquick removes the archive and makes none.
unpack_archive() {
  compgen -G 'run/distribution/target/callsign-*.tar.gz' >/dev/null || mvn -B -q -DskipTests -pl run/distribution -am package
  mkdir "$1"
  tar -xzf run/distribution/target/callsign-*.tar.gz --strip-components 1 -C "$1"
}
