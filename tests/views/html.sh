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
    sees '5 intact,1 mended,0 doubtful,0 lost' '$$(".states li").map((tile) => tile.textContent)'
    sees '37,7,36,6' '$$(".before mark, .after mark").map((mark) => mark.innerText)'
    press Tab Tab Tab
    sees 0xc document.activeElement.innerText
    press Enter
    sees 'f6 53 7a 77' '$("pre:target mark").innerText'
    screenshot one
    does '$("a.code").click()'
    sees nabladb.crc-mismatch '$("#codes[open] [open]:target code").innerText'
}

# The ring's first record is in slot 10, so a cut behind slot 19 loses records 20 to 23.
a_cut_table() {
    head -c $((150 + 20 * 33)) "$examples/weather.cydb" >cut.cydb
    exits 1 dbmend check --report html cut.cydb >cut.html
    visit cut.html
    sees '4 lost' '$(".states .lost").textContent'
    sees 'temperature,humidity,pressure' '$$(".plot bdi").map((name) => name.textContent)'
    sees 'loss,true' '[$("b.loss").textContent, getComputedStyle($("b.loss")).color == getComputedStyle($("b.error")).color]'
    sees_readable_text
    screenshot table
    use_phone
    sees true 'document.documentElement.scrollWidth <= innerWidth'
    sees true '$(".states").getBoundingClientRect().bottom < 400'
    sees true '$$(".axis").every(({ children: [left, right] }) => left.offsetLeft + left.offsetWidth <= right.offsetLeft)'
    sees true '$$(".states li").every((tile) => tile.scrollWidth <= tile.clientWidth && tile.offsetHeight < 60)'
    screenshot table-narrow
    call Emulation.clearDeviceMetricsOverride
}

# The same table, with a copy that has what was cut off.
a_filled_table() {
    exits 3 dbmend repair --dry-run --report html --fill-from "$examples/weather.cydb" cut.cydb >filled.html
    visit filled.html
    sees borrowed,borrowed,borrowed '$$(".plot rect").map((band) => band.classList)'
    sees borrowed,true '$$(".stretches b").map((word) => [word.textContent, word.offsetHeight < 30])'
}

# A plot has the extremes of its records, however many they are.
a_long_table() {
    {
        echo '{"format":"cydb","fields":[{"name":"<i>n","type":"s32"}]}'
        printf '{"index":%s,"values":[%s]}\n' 0 -5 1 0 50000 20 99999 45
    } | dbmend build -q - -o long.cydb
    dbmend check --report html long.cydb >long.html
    visit long.html
    sees '<i>n -5 to 45' '$(".plot figcaption").textContent'
    sees 'M2 85V94M482 50V50M958 6V6' '$(".plot .trusted").getAttribute("d")'
}

# Under a borrowed header every record is doubtful. The series still fills the plot, and the spike not.
a_doubtful_table() {
    {
        echo '{"format":"cydb","fields":[{"name":"n","type":"s32"}]}'
        printf '{"values":[%s]}\n' {100..119} 900000 {121..139}
    } | dbmend build -q - -o sibling.cydb
    { head -c 90 /dev/zero && tail -c +91 sibling.cydb; } >doubtful.cydb
    exits 3 dbmend repair --dry-run --report html --reference sibling.cydb doubtful.cydb >doubtful.html
    visit doubtful.html
    sees 'n 100 to 139; doubtful values, 100 to 900000, leave the scale' '$(".plot figcaption").textContent'
    screenshot doubtful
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
    use_phone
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
        '$("[data-status=salvaged] ol:last-of-type + p").textContent'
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
a_cut_table
a_filled_table
a_long_table
a_doubtful_table
a_folder
odd_files
ten_thousand_files
without_scripts

expect 'what the pages asked for' 'cut.html doubtful.html filled.html long.html many.html odd.html one.html some.html' "$(jq -r \
    'select(.method == "Network.requestWillBeSent").params.request.url | sub("^file://.*/|\\?$"; ""; "g")' events |
    sort -u | xargs)"
! grep -E '^\{"method":"(Runtime.exceptionThrown|Log.entryAdded)' events || fail 'the page had an error'
