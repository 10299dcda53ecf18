#!/usr/bin/env bash
# Starts the built distribution on the example site, and plays the scenarios in this folder against it with SIPp.
# They are written from the standard, and share no code with Callsign. SIPp stands for the clients and their SIP core.
# A check sources this, and then finds the messages of each run in $work/*.sip. It may first define
# `serve HOME`, which becomes the server's process in place of the launcher.
source .ci/servers.sh

install=run/distribution/target/callsign
declare -A port
for user in ann ben cat dan eve; do port[$user]=$(free_port); done

fail() {
  echo "$1" >&2
  tail -n 60 "$work/server.log" "${@:2}" >&2
  exit 1
}

# play STEP USER SCENARIO [OPTION...]
play() {
  local run=$work/$1-$2
  sipp "127.0.0.1:$sip_port" -sf ".ci/sipp/$3.xml" -key user "$2" -i 127.0.0.1 -p "${port[$2]}" \
    -mp "$(free_port)" -key floor_port "$(free_port)" -ci 127.0.0.1 -cp "$(free_port)" \
    -m 1 -r 100 -nostdin -timeout 40s -timeout_error \
    -trace_msg -message_file "$run.sip" -trace_err -error_file "$run.errors" "${@:4}" >"$run.out" 2>&1 ||
    fail "SIPp failed at $1, for $2" "$run".{out,errors,sip}
}

# saw STEP USER PATTERN
saw() {
  grep -qE "$3" "$work/$1-$2.sip" || fail "At $1, $2 did not see: $3" "$work/$1-$2.sip"
}

# As play, in the background. If it is late, the server repeats its INVITE.
callees=()
await_call() {
  play "$@" &
  callees+=($!)
}

await_callees() {
  local callee
  for callee in "${callees[@]}"; do wait "$callee"; done
  callees=()
}

call_chief() {
  play "$1" "$2" call -key type first-to-answer -key callee chief \
    -key extension '<anyExt><call-to-functional-alias-ind>true</call-to-functional-alias-ind></anyExt>'
  await_callees
}

call_fire() {
  await_call "$1" ben answer
  play "$1" ann group-call -key group fire -key indicators "$2" -key extension \
    '<anyExt><functional-alias-URI type="Normal"><mcpttURI>sip:chief@example.org</mcpttURI></functional-alias-URI></anyExt>'
  await_callees
}

mkdir -p "$work/home/deploy"
sed 's/^sip:/&\n  trusted: [127.0.0.1]/' "$install/example/site.yaml" >"$work/home/site.yaml"
use_free_ports "$work/home"
if declare -F serve >/dev/null; then
  serve "$work/home" </dev/null >"$work/server.log" 2>&1 &
else
  JAVA_OPTS=-XX:TieredStopAtLevel=1 "$install/bin/callsign" start "$work/home" >"$work/server.log" 2>&1 &
fi
server=$!
await_line "$work/server.log" 'Callsign is ready'

echo "Logging on"
play digest eve digest -i 127.0.0.2 -au eve -ap eve-secret
for user in ann ben cat dan; do play log-on "$user" log-on; done

echo "A call to an alias that nobody holds"
call_chief vacant dan
saw vacant dan '^Warning: 399 .*"145 '

echo "Affiliating, and activating an alias"
for user in ann ben; do
  play affiliate "$user" status -key extension '' \
    -key entry '<g:affiliation group="sip:fire@example.org"/>' -key p_id "<g:p-id>$user-1</g:p-id>"
  saw affiliate "$user" 'group="sip:fire@example.org" status="affiliated"'
  play activate "$user" status -key extension '<anyExt><request-type>functional-alias-status-determination</request-type></anyExt>' \
    -key entry '<fa:functionalAlias functionalAliasID="sip:chief@example.org"/>' -key p_id "<fa:p-id-fa>$user-2</fa:p-id-fa>"
  saw activate "$user" 'functionalAliasID="sip:chief@example.org" status="activated"'
done

echo "A first-to-answer call to the alias"
await_call alias ann ring
await_call alias ben answer
call_chief alias dan
saw alias dan '^SIP/2.0 183 '
saw alias dan '<mcptt-called-party-id[^>]*><mcpttURI>sip:ben@example.org<'
saw alias ann '<called-functional-alias-URI[^>]*><mcpttURI>sip:chief@example.org<'

echo "The same call under a new policy"
cp "$install/policies/org.callsign.examples.organisation.jar" "$work/home/deploy/"
await_line "$work/server.log" 'organisation.jar is in force'
call_chief denied dan
saw denied dan '^Warning: 399 .*"100 function not allowed due to local policy"'
await_call allowed ann answer
await_call allowed ben ring
call_chief allowed cat
saw allowed cat '<mcptt-called-party-id[^>]*><mcpttURI>sip:ann@example.org<'

echo "A private call"
await_call private dan answer
play private cat call -key type private -key callee dan -key extension ''
await_callees
saw private cat '^SIP/2.0 180 '
saw private cat '^BYE '
saw private dan '<mcptt-calling-user-id[^>]*><mcpttURI>sip:cat@example.org<'

echo "A group call, and its roster"
call_fire group ''
saw group ben '<mcptt-calling-group-id[^>]*><mcpttURI>sip:fire@example.org<'
saw group ann '<user entity="sip:ben@example.org"'
saw group ann 'functional-alias>sip:chief@example.org<'

echo "An emergency group call"
call_fire emergency \
  '<emergency-ind type="Normal"><mcpttBoolean>true</mcpttBoolean></emergency-ind><alert-ind type="Normal"><mcpttBoolean>false</mcpttBoolean></alert-ind>'
saw emergency ben '^Resource-Priority: mcpttp.15'
saw emergency ben '<emergency-ind[^>]*><mcpttBoolean>true<'

kill "$server"
# Only the launcher turns SIGTERM into status 0.
wait "$server" || { (($? == 143)) && declare -F serve >/dev/null; }
