#!/bin/bash
# The HTML report in headless Chromium. With SCREENSHOTS=FOLDER it also leaves pictures there.
# shellcheck disable=SC2016 # the variables are JavaScript's
source "$(dirname "$0")/common.sh"
source "$DBMEND_SOURCE_DIR/tests/views/chromium.sh"

# Every text on the page stands out from what is behind it by WCAG's ratio of 4.5.
sees_readable_text() {
    sees '' '(() => {
        const light = (color) => color.match(/[\d.]+/g).slice(0, 3)
            .map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4)
            .reduce((sum, part, i) => sum + part * [0.2126, 0.7152, 0.0722][i], 0.05);
        const behind = (element, color = getComputedStyle(element).backgroundColor) =>
            color.startsWith("rgba") ? behind(element.parentElement) : color;
        return $$("body *").filter((element) => element.offsetParent && element.textContent)
            .filter((element) => Math.abs(Math.log(light(getComputedStyle(element).color) /
                light(behind(element)))) < Math.log(4.5))
            .map((element) => element.outerHTML);
    })()'
}

one_repair() {
    dbmend repair --report html "$examples/driver-flipped-bit.ndb" -o mended.ndb >one.html
    visit one.html
    sees '1 file, 202 bytes: 1 error, 0 warnings.' '$("#totals").innerText'
    sees 'intact,mended,intact' '$$("figure .map i").map((part) => part.className)'
    sees '37,7,36,6' '$$(".before mark, .after mark").map((mark) => mark.innerText)'
    press Tab Tab Tab Tab Tab
    sees 0xc document.activeElement.innerText
    press Enter
    sees 'f6 53 7a 77' '$("pre:target mark").innerText'
    screenshot one
    does '$("a.code").click()'
    sees nabladb.crc-mismatch '$("#codes[open] [open]:target code").innerText'
}

a_folder() {
    local name='<img src=x onerror=alert(1)>"&.ndb'
    mkdir some
    cp "$examples"/{commands*,driver*,events*,weather*} some
    cp some/driver-flipped-bit.ndb "some/$name"
    exits 1 dbmend check --report html some >some.html
    visit some.html
    sees "some/$name,0" '[$(".path").innerText, document.images.length]'
    sees '' '$$("a").filter((link) => !document.getElementById(link.hash.slice(1)))'
    sees true '$("#summary").offsetTop < $("#files").offsetTop'
    screenshot folder
    sees true '$$("details").every((part) => part.open = true)'
    use_scheme light
    sees 'rgb(255, 255, 255)' 'getComputedStyle(document.body).backgroundColor'
    sees_readable_text
    use_scheme dark
    sees 'rgb(20, 23, 28)' 'getComputedStyle(document.body).backgroundColor'
    sees_readable_text
    does '$(".file:nth-child(2)").scrollIntoView()'
    screenshot dark
    call Emulation.setDeviceMetricsOverride '"width":400,"height":800,"deviceScaleFactor":1,"mobile":false'
    sees true 'document.documentElement.scrollWidth <= innerWidth'
    screenshot narrow
    call Emulation.clearDeviceMetricsOverride
    use_scheme light
}

odd_files() {
    local rows='$$(".file").map((file) => file.querySelector(".status").innerText)'
    : >empty.ndb
    head -c -4 "$examples/events.dr4" >open.dr4
    exits 2 dbmend repair --dry-run --strict --max-findings 1 --report html missing.ndb empty.ndb \
        "$frozen/cydb-wrapped.cydb" open.dr4 "$examples/driver-leftovers.ndb" \
        "$frozen/nabladb-warnings.ndb" >odd.html 2>/dev/null
    visit odd.html
    sees 'dbmend repair (dry run)' '$("h1").innerText'
    sees failed,failed,salvaged,repaired,repaired,unchanged "$rows"
    sees 'No such file or directory,the file is empty' '$$(".failure").map((text) => text.textContent)'
    sees 'Findings past --max-findings are not shown: 1.' \
        '$("[data-status=salvaged] ol + p").textContent'
    sees '|,00 00 00 00' '$$("[data-codes^=dr4] :is(.before, .after) mark:first-of-type").map((mark) => mark.textContent)'
}

# copies FILE COUNT NAME, with one process for all of them
copies() {
    seq -f "many/$3-%04g.ndb" "$2" | xargs sh -c 'tee "$@" <"$0"' "$examples/$1" >/dev/null
}

ten_thousand_files() {
    mkdir many
    copies driver.ndb 9000 good
    copies driver-flipped-bit.ndb 1000 hurt
    exits 1 dbmend check --report html many >many.html
    visit many.html
    sees '9000 valid,1000 damaged' '$$(".tiles button").map((tile) => tile.textContent)'
    sees 'Showing 200 of 10000,many/hurt-0001.ndb' '[$("#shown").innerText, $(".path").innerText]'
    screenshot many

    press Tab Enter
    sees 'Showing 200 of 9000,true' '[$("#shown").innerText, document.activeElement.ariaPressed]'
    press Enter / t - 0 9 9 9
    sees 'many/hurt-0999.ndb' '$$(".path").map((path) => path.innerText)'
    press Tab Enter
    sees 'proven' '$(".file[open] b.proven").innerText'
    screenshot filtered

    does '$("button[data-code]").click()'
    sees 'Showing 200 of 1000' '$("#shown").innerText'
    does '$("#more").focus()'
    press Enter
    sees 'Showing 400 of 1000,many/hurt-0201.ndb' \
        '[$("#shown").innerText, document.activeElement.querySelector(".path").innerText]'

    # A link that someone was sent leads to a finding on a later page.
    visit "many.html?#$(grep -o 'id="f[0-9]*-1-bytes' many.html | tail -n 1 | cut -c 5-)"
    sees many/hurt-1000.ndb '$(".file[open]:has(pre:target) .path").innerText'
}

without_scripts() {
    call Emulation.setScriptExecutionDisabled '"value":true'
    visit some.html
    call Runtime.evaluate '"expression":"document.body.innerText"'
    [[ $answer == *'some/weather.cydb'*'Findings by code'* && $answer != *Showing* ]] || fail "$answer"
}

one_repair
a_folder
odd_files
ten_thousand_files
without_scripts

expect 'what the pages asked for' 'many.html odd.html one.html some.html' "$(jq -r \
    'select(.method == "Network.requestWillBeSent").params.request.url | sub("^file://.*/|\\?$"; ""; "g")' events |
    sort -u | xargs)"
! grep -E '^\{"method":"(Runtime.exceptionThrown|Log.entryAdded)' events || fail 'the page had an error'
