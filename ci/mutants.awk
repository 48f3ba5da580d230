# For ci/mutants: prints each small change that can be made to the C files named, as a number drawn
# from `seed`, then the file, the line, the column, the old text and the new.

function pair(one, other) {
    opposite[one] = other
    opposite[other] = one
}

# Park and Miller's generator, since the rand() of each awk is another.
function draw() {
    state = state * 48271 % 2147483647
    return state
}

function offer(column, old, new) {
    printf "%d\t%s\t%d\t%d\t%s\t%s\n", draw(), FILENAME, FNR, column, old, new
}

# Blanks out comments, strings and characters, and keeps the columns.
function code_of(text,    code, size) {
    for (code = ""; text != ""; text = substr(text, size + 1)) {
        if (in_comment || substr(text, 1, 2) == "/*") {
            size = index(text, "*/") ? index(text, "*/") + 1 : length(text)
            in_comment = !index(text, "*/")
        } else if (match(text, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)*')/)) {
            size = RLENGTH
        } else {
            code = code substr(text, 1, size = 1)
            continue
        }
        code = code sprintf("%" size "s", "")
    }
    return code
}

BEGIN {
    # Each draw is a multiple of the first state, so small states would draw much the same places.
    state = (seed % 2147483646 * 69069 + 1234567891) % 2147483646 + 1
    pair("+", "-"); pair("+=", "-="); pair("<", "<="); pair(">", ">="); pair("==", "!=")
    pair("&&", "||"); pair("<<", ">>"); pair("&=", "|="); pair("true", "false")
    pair("min_u64", "max_u64"); pair("cheaper", "dearer")
}

/^#include/ { next }

{
    code = code_of($0)
    for (at = 1; match(substr(code, at), /[A-Za-z0-9_.]+|[-+<>=!&|]+/); at += RLENGTH) {
        at += RSTART - 1
        token = substr(code, at, RLENGTH)
        # The project's layout puts a space behind every operator with two operands.
        if (token in opposite && (token ~ /^[a-z]/ || substr(code, at + RLENGTH, 1) ~ /^ ?$/))
            offer(at, token, opposite[token])
        else if (token == "!")
            offer(at, token, " ")
        else if (token ~ /^(0|[1-9][0-9]*)$/)
            offer(at, token, token + 0 < 2 ? 1 - token : 2 * token)
    }
}
