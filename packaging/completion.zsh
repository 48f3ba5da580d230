#compdef dbmend
# zsh completion for dbmend. It reads the program's --help, so it cannot fall behind.

local program=${~${(Q)words[1]}} line action
local -a specs match mbegin mend

if ((CURRENT == 2)); then
    specs=(${(f)"$($program --help 2>/dev/null |
        sed -nE '/^Commands:/,/^$/s/^  ([a-z]+) +/\1:/p')"})
    _describe command specs || compadd -- --help --version
    return
fi

# Behind the -- of stress come another program and its own arguments.
local dashes=$words[(i)--]
if [[ $words[2] == stress ]] && ((dashes < CURRENT)); then
    shift $dashes words
    ((CURRENT -= dashes))
    _normal
    return
fi

shift words
((CURRENT--))

for line in ${(f)"$($program $words[1] --help 2>/dev/null | sed -n '/^Flags:/,/^$/p')"}; do
    [[ $line =~ '^ +(-.)?(, )?(--[a-z-]+)( [A-Z]+|\[=[A-Z]+\])? +(.*)' ]] || continue
    local letter=$match[1] name=$match[3] value=$match[4] about=$match[5]
    if [[ $about =~ '^(.*): ([a-z0-9, ]+) or ([a-z0-9]+)$' ]]; then
        about=$match[1] action="(${match[2]//,/} $match[3])"
    elif [[ $value == ' '(N|SIZE|SECONDS) ]]; then
        action=' '
    else
        action=_files
    fi
    about="[${about//(#m)[][:]/\\$MATCH}]"
    case $value in
    ' '*) specs+=("$name=$about:${value# }:$action" ${letter:+"$letter+$about:${value# }:$action"}) ;;
    '['*) specs+=("$name=-$about::value:$action") ;;
    *) specs+=("$name$about" ${letter:+"$letter$about"}) ;;
    esac
done

if [[ $words[1] == explain ]]; then
    specs+=(":code:($({ $program explain && $program explain words } | grep -oE '^[a-z0-9.-]+' | xargs))")
else
    specs+=('*:file:_files')
fi
_arguments -s -S $specs
