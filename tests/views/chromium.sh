# shellcheck shell=bash
# Drives headless Chromium with the DevTools protocol, over pipes. Source common.sh first.

browser=${CHROMIUM:-$(command -v chromium || command -v chromium-browser)} || exit 77
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --host-resolver-rules='MAP * ~NOTFOUND'
    --remote-debugging-pipe --user-data-dir="$PWD/profile" '--window-size=1280,900')
((EUID != 0)) || flags+=(--no-sandbox)

mkfifo commands answers
"$browser" "${flags[@]}" 3<commands 4>answers >browser.log 2>&1 &
browser_id=$!
exec 3>commands 4<answers
# The browser ends when its pipe is closed.
trap 'exec 3>&- 4<&-; wait "$browser_id" || true; remove_scratch' EXIT

call_id=0 session=''

# Reads messages into $answer until one has this text. Events are kept in the file `events`.
await() {
    while IFS= read -r -d '' -t 120 answer <&4; do
        [[ $answer != '{"method"'* ]] || echo "$answer" >>events
        [[ $answer != *"$1"* ]] || return 0
    done
    fail "the browser did not send $1" "$(<browser.log)"
}

# call METHOD [PARAMETERS]
call() {
    printf '{"id":%d,%s"method":"%s","params":{%s}}\0' $((++call_id)) "$session" "$1" "${2-}" >&3
    await "{\"id\":$call_id,"
    [[ $answer != "{\"id\":$call_id,\"error\""* ]] || fail "$1: $answer"
}

# visit FILE[#FRAGMENT]
visit() {
    call Page.navigate "\"url\":\"file://$PWD/$1\""
    await Page.loadEventFired
}

# sees EXPECTED EXPRESSION, once the page has handled its events. $ and $$ take a selector.
sees() {
    local script="new Promise((done) => requestAnimationFrame(done)).then(() => String($2))"
    # shellcheck disable=SC2016 # JavaScript
    script='{ const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];'"$script }"
    script=${script//\\/\\\\} script=${script//\"/\\\"} script=${script//$'\n'/ }
    call Runtime.evaluate "\"awaitPromise\":true,\"expression\":\"$script\""
    expect "$2" "$1" "$(jq -r '.result.result | .value // .description' <<<"$answer")"
}

does() {
    sees true "($1, true)"
}

# press KEY..., where a key is Tab, Enter or one character
press() {
    local key details
    for key; do
        case $key in
        Tab) details='"windowsVirtualKeyCode":9' ;;
        Enter) details='"windowsVirtualKeyCode":13,"text":"\r"' ;;
        *) details="\"text\":\"$key\"" ;;
        esac
        call Input.dispatchKeyEvent "\"type\":\"keyDown\",\"key\":\"$key\",$details"
        call Input.dispatchKeyEvent "\"type\":\"keyUp\",\"key\":\"$key\""
    done
}

use_scheme() {
    call Emulation.setEmulatedMedia "\"features\":[{\"name\":\"prefers-color-scheme\",\"value\":\"$1\"}]"
}

use_phone() {
    call Emulation.setDeviceMetricsOverride '"width":360,"height":740,"deviceScaleFactor":1,"mobile":false'
}

# Only where $SCREENSHOTS names a folder.
screenshot() {
    [[ ${SCREENSHOTS-} ]] || return 0
    call Page.captureScreenshot
    jq -r .result.data <<<"$answer" | base64 -d >"$SCREENSHOTS/$1.png"
}

call Target.createTarget '"url":"about:blank"'
call Target.attachToTarget "\"flatten\":true,\"targetId\":$(jq .result.targetId <<<"$answer")"
session="\"sessionId\":$(jq .result.sessionId <<<"$answer"),"
for domain in Page Network Runtime Log; do
    call $domain.enable
done
call Emulation.setFocusEmulationEnabled '"enabled":true'
