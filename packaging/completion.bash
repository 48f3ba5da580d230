# bash completion for dbmend. It reads the program's --help, so it cannot fall behind.
# shellcheck shell=bash

_dbmend_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

_dbmend() {
    local program=${1/#\~/$HOME} word=$2 flag=$3 command=${COMP_WORDS[1]} help
    COMPREPLY=()

    if ((COMP_CWORD == 1)); then
        help=$("$program" --help 2>/dev/null | sed -nE '/^Commands:/,/^$/s/^  ([a-z]+) .*/\1/p')
        _dbmend_offer "$help --help --version" "$word"
        return
    fi

    # Behind the -- of stress come another program and its own arguments.
    if [[ $command == stress && " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' -- '* ]]; then
        [[ $flag != -- ]] || mapfile -t COMPREPLY < <(compgen -c -- "$word")
        return
    fi

    # bash splits --flag=value into three words.
    local joint=' '
    if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        joint='[[ ]' word=
    elif [[ $flag == = ]]; then
        joint='[[ ]' flag=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    help=$("$program" "$command" --help 2>/dev/null | sed -n '/^Flags:/,/^$/p')
    local choices=" $flag$joint=?[A-Z]+[] ][^"$'\n'"]*: ([a-z0-9, ]+) or ([a-z0-9]+)"
    if [[ $flag =~ ^--[a-z-]+$ && $help =~ $choices ]]; then
        _dbmend_offer "${BASH_REMATCH[1]//,/} ${BASH_REMATCH[2]}" "$word"
    elif [[ $word == -* ]]; then
        _dbmend_offer "$(sed -nE 's/^ +(-., )?(--[a-z-]+).*/\2/p' <<<"$help")" "$word"
    elif [[ $command == explain ]]; then
        _dbmend_offer "$({ "$program" explain && "$program" explain words; } | grep -oE '^[a-z0-9.-]+')" "$word"
    fi
}

complete -o default -F _dbmend dbmend
